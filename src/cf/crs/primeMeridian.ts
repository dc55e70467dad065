import { withoutIfFaulty } from '../../errors';
import { DEGREES } from '../../grids/sphere';
import { numbers, text } from '../raw/file';
import { definitionsOf, type Declaration, type Definition } from './declaration';
import { codeWithin, fromText } from './definition';
import { isParisInGrads, PARIS } from './grads';

/** The meridians of EPSG's geographic systems that do not count from Greenwich, and those systems' codes. */
const MERIDIANS = {
  athens: [23.7163375, 4815],
  bern: [7.43958333, 4801],
  bogota: [-74.08091667, 4802],
  brussels: [4.367975, 4809],
  ferro: [-17.66666667, 4805, 4818, 5229, 8042, 8043],
  jakarta: [106.80771944, 4804, 4808, 4813, 4820],
  lisbon: [-9.13190611, 4803, 4904],
  madrid: [-3.687375, 4903],
  oslo: [10.72291667, 4817],
  paris: [PARIS, 4807, 4810, 4811, 4816, 4819, 4821, 4901, 4902, 7400],
  rome: [12.45233333, 4806],
  stockholm: [18.05827778, 4814],
};
const PRIMEM = /PRIME\w*\s*[[(]\s*"[^"]*"\s*,\s*([^,\])]+)(?:,\s*(?:ANGLE)?UNIT\s*[[(]\s*"[^"]*"\s*,\s*([^,\])]+))?/i;

const PROJECTED = /PROJ(ECTED)?CR?S|proj ?= ?(?! ?l(on|at))/i;

const inDegrees = (angle: number): number => (isParisInGrads(angle) ? PARIS : angle);

/** The EPSG code that a definition is, or gives itself. */
function codeOf(definition: Definition): string | undefined {
  if (definition.form === 'code') return definition.text;
  return /\binit ?= ?epsg:(\d+)/i.exec(definition.text)?.[1] ?? codeWithin(definition)?.text;
}

function ofCode(code: string | undefined): number {
  return Object.values(MERIDIANS).find(([, ...codes]) => codes.includes(Number(code)))?.[0] ?? 0;
}

async function ofProjString(definition: Definition): Promise<number> {
  const code = codeOf(definition);
  if (code) return ofCode(code);
  const stated = /\bpm ?= ?(\S+)/i.exec(definition.text)?.[1] ?? 'greenwich';
  if (!/proj ?= ?l(on|at)/.test(definition.text) || /^greenwich$/i.test(stated)) return 0;
  if (!Number.isNaN(Number(stated))) return Number(stated);
  return (await fromText(definition).catch(withoutIfFaulty))?.origin?.[0] || NaN;
}

function ofWkt({ text: wkt }: Definition): number {
  const [, angle = '0', radiansAUnit] = (!PROJECTED.test(wkt) && PRIMEM.exec(wkt)) || [];
  return radiansAUnit ? Number(angle) * Number(radiansAUnit) * DEGREES : inDegrees(Number(angle));
}

/**
 * Where plain longitudes count from, east of Greenwich, or NaN for a meridian that is stated and cannot be read.
 * Those that are listed beside a projection are taken as Greenwich's.
 */
export async function primeMeridianOf(declaration: Declaration | undefined): Promise<number> {
  if (!declaration || !['', 'latitude_longitude'].includes(text(declaration, 'grid_mapping_name'))) return 0;
  const definitions = definitionsOf(declaration);
  const isProjected = definitions.some(({ text: own }) => PROJECTED.test(own));
  const [ofCf] = numbers(declaration, 'longitude_of_prime_meridian');
  if (ofCf && (!isProjected || text(declaration, 'grid_mapping_name'))) return inDegrees(ofCf);
  for (const own of definitions) {
    const meridian = own.form === 'wkt' ? ofWkt(own) : own.form === 'code' ? ofCode(own.text) : await ofProjString(own);
    if (meridian !== 0) return Number(meridian.toFixed(8));
  }
  return 0;
}

/** Whether the system's own angles are grads. GDAL and rioxarray then label its axes as degrees all the same. */
export function isInGrads(declaration: Declaration): boolean {
  return (
    numbers(declaration, 'longitude_of_prime_meridian').some(isParisInGrads) ||
    definitionsOf(declaration).some((own) => /UNIT\s*[[(]\s*"grad/i.test(own.text) || ofCode(codeOf(own)) === PARIS)
  );
}
