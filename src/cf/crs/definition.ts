import { UnsupportedError } from '../../errors';
import { definitionOfCode } from '../../grids/projections/epsg';
import { plateCarree } from '../../grids/projections/plateCarree';
import { fromDefinition } from '../../grids/projections/proj4';
import { spelledForProj4, termsOf, type Terms } from '../../grids/projections/projTerms';
import { rotatedPole } from '../../grids/projections/rotatedPole';
import type { Definition } from './declaration';
import type { Mapping } from './mapping';

const WEB_MERCATOR = '3857';
const WEB_MERCATOR_NAMES = /Pseudo.Mercator|Web.Mercator|Mercator_Auxiliary_Sphere|Popular.Visuali[sz]ation/i;
const WEB_MERCATOR_CODES = /^(\+?init=epsg:)?(3857|3785|900913)\b/i;
/** The identifier of the whole system closes the text. Those of its parts come earlier. */
const OWN_CODE = /(?:AUTHORITY|ID)\["EPSG", ?"?(\d+)"?[^[\]]*\]\s*\]$/i;
const DEGREES = /^(longlat|latlong|lonlat|latlon)$/;

/** Web Mercator puts WGS 84's latitudes on a sphere, which CF's parameters cannot say. */
export function isWebMercator({ form, text }: Definition): boolean {
  if (form === 'wkt') return WEB_MERCATOR_NAMES.test(text);
  return WEB_MERCATOR_CODES.test(text) || (/proj=(web)?merc\b/.test(text) && /webmerc|[Rb]=6378137\b/.test(text));
}

async function termsOfCode(code: string): Promise<Terms> {
  const definition = await definitionOfCode(code);
  if (!definition) throw new UnsupportedError(`the coordinate system EPSG:${code}`);
  return termsOf(definition);
}

async function throughProj4(definition: string): Promise<Mapping> {
  const plane = await fromDefinition(definition);
  const { primeMeridian, metresPerUnit, earth, isShifted, isReversed } = plane;
  if (primeMeridian !== undefined) return { plane: plateCarree, origin: [primeMeridian, 0] };
  return { plane, perMetre: isReversed ? -1 : 1, metresPerUnit, earth, isShifted };
}

/** KNMI's radars give the Earth's radius in kilometres, which makes that the unit of the plane. */
function inMetres(terms: Terms): Terms {
  const scaled = [...terms].map(([name, value]): [string, string] => [
    name,
    /^([abR]|[xy]_0)$/.test(name) ? String(1000 * Number(value)) : value,
  ]);
  return new Map([...scaled, ['units', 'km']]);
}

async function fromTerms(terms: Terms): Promise<Mapping> {
  const [init, method = ''] = [terms.get('init'), terms.get('proj')];
  if (init !== undefined) {
    const code = /^epsg:(\d+)$/i.exec(init)?.[1];
    if (!code) throw new UnsupportedError(`the coordinate system ${init}`);
    const all = new Map([...(await termsOfCode(code)), ...terms]);
    all.delete('init');
    return fromTerms(all);
  }
  const number = (name: string): number => Number(terms.get(name) ?? 0);
  if (number('a') + number('R') > 6000 && number('a') + number('R') < 7000) return fromTerms(inMetres(terms));
  if (DEGREES.test(method) && !terms.has('pm')) return { plane: plateCarree };
  if (method === 'ob_tran' && DEGREES.test(terms.get('o_proj') ?? '') && terms.has('o_lat_p')) {
    if (number('pm') !== 0) throw new UnsupportedError('a rotated pole with a prime meridian of its own');
    return { plane: rotatedPole(90 - number('o_lat_p'), number('lon_0'), number('o_lon_p')) };
  }
  if (method === 'webmerc')
    return fromTerms(
      new Map([
        ...(await termsOfCode(WEB_MERCATOR)),
        ...[...terms].filter(([name]) => /^(lon_0|[xy]_0|units|R)$/.test(name)),
      ]),
    );
  return { ...(await throughProj4(spelledForProj4(terms))), height: method === 'geos' ? number('h') : undefined };
}

async function fromWkt(definition: Definition): Promise<Mapping> {
  const { text } = definition;
  const extension = /EXTENSION\["PROJ4", ?"([^"]+)"/.exec(text)?.[1];
  if (extension) return fromTerms(termsOf(extension));
  if (isWebMercator(definition)) {
    const isPlain =
      /6378137\b/.test(text) && !/PARAMETER\["(?!scale)[^"]*", ?-?0*\.?0*[1-9]|UNIT\["[^"]*foot/i.test(text);
    if (isPlain) return fromTerms(await termsOfCode(WEB_MERCATOR));
    throw new UnsupportedError('a Web Mercator with parameters of its own');
  }
  // proj4 would take either for plain degrees.
  if (/DERIVINGCONVERSION/i.test(text)) throw new UnsupportedError('a rotated pole that is given only as WKT');
  if (/^GEO.*UNIT\["grad/is.test(text)) throw new UnsupportedError('latitudes and longitudes in grads');
  return throughProj4(text);
}

/** The code that a WKT text gives itself, as a definition of its own. */
export function codeWithin({ attribute, form, text }: Definition): Definition | undefined {
  const code = form === 'wkt' ? OWN_CODE.exec(text.slice(-200))?.[1] : undefined;
  return code === undefined ? undefined : { attribute: `EPSG:${code} in ${attribute}`, form: 'code', text: code };
}

export async function fromText(definition: Definition): Promise<Mapping> {
  const { form, text } = definition;
  if (form === 'wkt') return fromWkt(definition);
  return fromTerms(form === 'code' ? await termsOfCode(text) : termsOf(text));
}
