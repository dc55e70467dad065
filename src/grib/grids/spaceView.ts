import { DamagedError, UnsupportedError } from '../../errors';
import { evenlySpaced } from '../../grids/axis';
import { ProjectedGrid } from '../../grids/projected/projectedGrid';
import { geostationary } from '../../grids/projections/geostationary';
import type { Ellipsoid } from '../../grids/projections/projection';
import {
  defineRaster,
  degrees1,
  degrees2,
  raster1,
  raster2,
  type GridDefinition,
  type GridReader,
  type Raster,
} from './definition';
import { earth1, earth2 } from './earth';

type Pair = [x: number, y: number];

interface SpaceView {
  raster: Raster;
  earth: Ellipsoid;
  subSatellite: [latitude: number, longitude: number];
  /** The Earth's apparent diameter, the sub-satellite point and the sector's origin, all in grid lengths. */
  diameter: Pair;
  centre: Pair;
  origin: Pair;
  orientation: number;
  /** From the Earth's centre, in equatorial radii; undefined for a view from infinitely far. */
  orbit?: number;
}

function define(view: SpaceView, flags: number): GridDefinition {
  const { raster, earth, subSatellite, diameter, centre, origin, orientation, orbit } = view;
  if (orbit === undefined || subSatellite[0] !== 0 || orientation !== 0) {
    throw new UnsupportedError('a space view that is orthographic, turned, or not from above the equator');
  }
  if (orbit <= 1 || diameter.includes(0))
    throw new DamagedError('its space view has the camera inside the Earth, or no cells across it');
  return defineRaster(raster, flags, view, (key) => {
    const height = (orbit - 1) * earth.major;
    const span = 2 * Math.asin(1 / orbit) * height;
    const dx = (raster.xSign * span) / diameter[0];
    const dy = (raster.ySign * span * earth.minor) / earth.major / diameter[1];
    return new ProjectedGrid({
      key,
      plane: geostationary(earth, height, subSatellite[1], 'y'),
      xs: evenlySpaced((origin[0] - centre[0]) * dx, dx, raster.columns),
      ys: evenlySpaced((origin[1] - centre[1]) * dy, dy, raster.rows),
      order: raster.order,
    });
  });
}

/** Template 3.90. */
export const spaceView2: GridReader = (section) => {
  const pair = (octet: number, scale = 1): Pair => [
    section.unsigned(octet, 4) / scale,
    section.unsigned(octet + 4, 4) / scale,
  ];
  const view: SpaceView = {
    raster: raster2(section, 64),
    earth: earth2(section),
    subSatellite: [degrees2(section, 39), degrees2(section, 43)],
    diameter: pair(48),
    centre: pair(56, 1000),
    origin: pair(73),
    orientation: degrees2(section, 65),
    orbit: section.isMissing(69, 4) ? undefined : section.unsigned(69, 4) / 1e6,
  };
  return define(view, section.unsigned(47));
};

export const spaceView1: GridReader = (section, centre) => {
  const pair = (octet: number, width: number): Pair => [
    section.unsigned(octet, width),
    section.unsigned(octet + width, width),
  ];
  const view: SpaceView = {
    raster: raster1(section),
    earth: earth1(section, centre),
    subSatellite: [degrees1(section, 11), degrees1(section, 14)],
    diameter: pair(18, 3),
    centre: pair(24, 2),
    origin: pair(35, 2),
    orientation: degrees1(section, 29),
    orbit: section.isMissing(32, 3) ? undefined : section.unsigned(32, 3) / 1e6,
  };
  return define(view, section.unsigned(17));
};
