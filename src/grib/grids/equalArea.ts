import { fromDefinition, projString } from '../../grids/projections/proj4';
import { defineProjected, degrees2, stepped2, type GridReader } from './definition';
import { earth2 } from './earth';

/** Template 3.140. */
export const lambertAzimuthal2: GridReader = (section) => {
  const definition = projString('laea', earth2(section), {
    lat_0: degrees2(section, 47),
    lon_0: degrees2(section, 51),
  });
  return defineProjected(stepped2(section, 55, 64), [definition], () =>
    fromDefinition(definition, 'Lambert azimuthal equal-area'),
  );
};

/** Template 3.31. */
export const albers2: GridReader = (section) => {
  const [lat_1, lat_2, lon_0] = [66, 70, 52].map((octet) => degrees2(section, octet));
  const definition = projString('aea', earth2(section), { lat_0: lat_1, lat_1, lat_2, lon_0 });
  return defineProjected(stepped2(section, 47, 65), [definition], () =>
    fromDefinition(definition, 'Albers equal-area'),
  );
};
