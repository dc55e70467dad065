import { product } from '../../collections';
import type { Attributes } from '../../dataset/dataset';
import { numbers, text, type RawFile, type RawVariable } from '../raw/file';
import { referenced } from '../references';

/** What states a coordinate system in its attributes: a grid mapping, a variable of data, or the file. */
export interface Declaration {
  readonly name: string;
  readonly attributes: Attributes;
}

/** A coordinate system in one attribute. The text of a code is its number. */
export interface Definition {
  attribute: string;
  form: 'wkt' | 'proj' | 'code';
  text: string;
}

/** Those of CF, GDAL, Esri, rioxarray, salem, STAC, Delft3D, 3Di, FVCOM and the weather services. */
const ATTRIBUTE =
  /^(crs(_?wkt)?|wkt|spatial_?ref(erence)?|esri_pe_string|(pyproj_)?srs|srid|grid_mapping|coordinate_?(projection|system)|(map_)?projection|proj[._]?4?(_?(param(eter)?s|text|str(ing)?|def(inition)?))?|(crs_|proj[:_])?epsg(_?code)?|proj[:_](code|wkt2))$/i;
const WKT = /^(PROJCS|GEOGCS|COMPD_CS|(PROJ|PROJECTED|GEOG|GEOD|GEOGRAPHIC|GEODETIC|COMPOUND|BOUND)CRS)\s*[[(]/i;
const PROJ = /(^|[\s+])(proj|init) ?=/;
/** Bare, as a URN or as a URL, and perhaps with a vertical system. */
const CODE = /^(?:urn:\S*?|https?:\S*?)?EPSG(?:[:/][\d.]*[:/]|[:_ ] ?)?(\d+)(?:\+\d+)?$/i;

function definitionIn(attribute: string, value: string): Definition | undefined {
  if (WKT.test(value)) return { attribute, form: 'wkt', text: value };
  if (PROJ.test(value)) return { attribute, form: 'proj', text: value };
  const code = CODE.exec(/epsg|srid|crs|srs/i.test(attribute) && /^\d+$/.test(value) ? `EPSG:${value}` : value)?.[1];
  // Delft3D writes 0 for a system that it does not know.
  return Number(code) > 0 ? { attribute, form: 'code', text: String(code) } : undefined;
}

/** An attribute counts by what it holds, since writers put any form under any of the names, and prose too. */
export function definitionsOf({ attributes }: Pick<Declaration, 'attributes'>): Definition[] {
  return Object.keys(attributes)
    .filter((attribute) => ATTRIBUTE.test(attribute))
    .flatMap((attribute) => definitionIn(attribute, String(attributes[attribute]).trim()) ?? []);
}

function declaresSystem(holder: Declaration): boolean {
  const hasMeridian = numbers(holder, 'longitude_of_prime_meridian').some(Boolean);
  return 'grid_mapping_name' in holder.attributes || hasMeridian || definitionsOf(holder).length > 0;
}

/** A variable that exists only for its attributes. */
function isGridMapping(variable: RawVariable): boolean {
  return (
    (variable.shape.length === 0 || (variable.shape.length === 1 && product(variable.shape) <= 1)) &&
    declaresSystem(variable)
  );
}

/** The coordinate system of a variable: the one that it names or states, or else the file's only one. */
export function declarationOf(file: RawFile, variable: RawVariable): Declaration | undefined {
  const isAngular = (mapping: RawVariable): number =>
    Number(text(mapping, 'grid_mapping_name') === 'latitude_longitude');
  // In CF's form "a: x y b: lat lon", only the projected system is needed to place anything.
  const mappingsOf = (owner: RawVariable): RawVariable[] =>
    referenced(file, owner, 'grid_mapping').sort((a, b) => isAngular(a) - isAngular(b));
  const companions = [...referenced(file, variable, 'coordinates'), ...referenced(file, variable, 'mesh')];
  const own = [...mappingsOf(variable), ...companions, variable, ...companions.flatMap(mappingsOf)].find(
    declaresSystem,
  );
  if (own) return own;
  const all = file.variables.filter((other) => 'grid_mapping_name' in other.attributes || isGridMapping(other));
  if (all.length === 1) return all[0];
  const global = { name: 'its global attributes', attributes: file.attributes };
  return declaresSystem(global) ? global : undefined;
}
