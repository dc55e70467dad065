import { withoutIfFaulty } from '../../errors';
import { plateCarree } from '../../grids/projections/plateCarree';
import { numbers, text } from '../raw/file';
import { definitionsOf, type Declaration, type Definition } from './declaration';
import { codeWithin, fromText } from './definition';

/** EPSG's geographic systems on the meridians of Paris, Ferro, Jakarta and the like. */
const OTHER_MERIDIANS = /^(48(0[1-9]|1\d|2[01])|490[1-4]|5229|804[23])$/;

/** By its text alone, which spares the usual systems the loading of proj4. */
function leavesGreenwich({ form, text: stated }: Definition): boolean {
  if (form === 'code') return OTHER_MERIDIANS.test(stated);
  if (form === 'proj')
    return /proj ?= ?l(on|at)/.test(stated) && /\bpm ?= ?(?!greenwich|0(\s|$))\w|\bpm ?= ?-/i.test(stated);
  return (
    !/PROJ(ECTED)?CR?S/i.test(stated) &&
    Number(/PRIMEM\w*\s*[[(]\s*"[^"]*"\s*,\s*([^,\])]+)/i.exec(stated)?.[1] ?? 0) !== 0
  );
}

/**
 * Where plain longitudes count from, east of Greenwich, or NaN for a meridian that is stated and cannot be read.
 * Those that are listed beside a projection are taken as Greenwich's.
 */
export async function primeMeridianOf(declaration: Declaration | undefined): Promise<number> {
  if (!declaration || !['', 'latitude_longitude'].includes(text(declaration, 'grid_mapping_name'))) return 0;
  const [ofCf] = numbers(declaration, 'longitude_of_prime_meridian');
  if (ofCf && text(declaration, 'grid_mapping_name')) return ofCf;
  const stated = definitionsOf(declaration).filter(leavesGreenwich);
  for (const definition of stated.flatMap((own) => [own, codeWithin(own) ?? []].flat())) {
    const mapping = await fromText(definition).catch(withoutIfFaulty);
    if (mapping && mapping.plane !== plateCarree) return 0;
    if (mapping?.origin?.[0]) return Number(mapping.origin[0].toFixed(9));
  }
  return stated.length > 0 ? NaN : 0;
}
