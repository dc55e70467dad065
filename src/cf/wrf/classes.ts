import type { Meaning } from '../../dataset/quantity';
import { text, type RawFile } from '../raw/file';

/** The variables whose values are classes, though no attribute says so. */
export const WRF_CATEGORIES = /^(LU_INDEX|IVGTYP|ISLTYP|XLAND|LANDMASK|LAKEMASK|SC[TB]_DOM)$/;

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

export function wrfNames(file: RawFile, name: string): Meaning['nameOf'] {
  const ofLand = /^(LU_INDEX|IVGTYP)$/.test(name) ? LAND_USE[text(file, 'MMINLU').toUpperCase()] : undefined;
  const names = /^(ISLTYP|SC[TB]_DOM)$/.test(name) ? SOILS : ofLand;
  return names && ((value) => names[value] || undefined);
}
