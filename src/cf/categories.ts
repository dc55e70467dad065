import { namesIn } from '../dataset/categories';
import type { Meaning } from '../dataset/quantity';
import { leafName, numbers, text, type RawFile, type RawVariable } from './raw/file';

const fromOne = (names: string): string[] => ['', ...names.split(/,\s+/)];

/** WRF's classes, by its attribute MMINLU. */
const LAND_USE: Record<string, string[] | undefined> = {
  MODIFIED_IGBP_MODIS_NOAH: fromOne(`evergreen needleleaf forest, evergreen broadleaf forest,
    deciduous needleleaf forest, deciduous broadleaf forest, mixed forest, closed shrubland, open shrubland,
    woody savanna, savanna, grassland, permanent wetland, cropland, urban, cropland and natural vegetation,
    snow and ice, barren, water, wooded tundra, mixed tundra, barren tundra, lake`),
  USGS: fromOne(`urban, dry cropland and pasture, irrigated cropland and pasture, mixed cropland and pasture,
    cropland and grassland, cropland and woodland, grassland, shrubland, shrubland and grassland, savanna,
    deciduous broadleaf forest, deciduous needleleaf forest, evergreen broadleaf forest, evergreen needleleaf forest,
    mixed forest, water, herbaceous wetland, wooded wetland, barren, herbaceous tundra, wooded tundra, mixed tundra,
    bare tundra, snow and ice, playa, lava, white sand, lake`),
};
const SOILS = fromOne(`sand, loamy sand, sandy loam, silt loam, silt, loam, sandy clay loam, silty clay loam, clay loam,
  sandy clay, silty clay, clay, organic, water, bedrock, other`);

function wrfNames(file: RawFile, name: string): Meaning['nameOf'] {
  const ofLand = /^(LU_INDEX|IVGTYP)$/.test(name) ? LAND_USE[text(file, 'MMINLU').toUpperCase()] : undefined;
  const names = /^(ISLTYP|SC[TB]_DOM)$/.test(name) ? SOILS : ofLand;
  return names && ((value) => names[value] || undefined);
}

/** CF section 3.5: a value is one of `flag_values`, or has the bits of several `flag_masks`, or both. */
export function categoryNames(file: RawFile, variable: RawVariable): Meaning['nameOf'] {
  const meanings = text(variable, 'flag_meanings').split(/\s+/).filter(Boolean);
  const [values, masks] = [numbers(variable, 'flag_values'), numbers(variable, 'flag_masks')];
  // Lists of other lengths cannot be matched up without guessing.
  if (meanings.length === 0 || [values, masks].some(({ length }) => length > 0 && length !== meanings.length))
    return wrfNames(file, leafName(variable)) ?? namesIn(text(variable, 'units'));
  const has = (value: number, flag: number): boolean => {
    if (masks.length === 0) return value === values[flag];
    return values.length === 0 ? (value & masks[flag]) !== 0 : (value & masks[flag]) === (values[flag] | 0);
  };
  return (value) =>
    meanings
      .filter((_, flag) => has(value, flag))
      .join(', ')
      .replaceAll('_', ' ') || undefined;
}
