// Five days of made-up sea surface temperature, as packed NetCDF with the land missing.
import { classicNetcdf } from '../lib/writeNetcdf.mjs';
import { EUROPE } from './geography.mjs';

const days = [0, 1, 2, 3, 4];
const sea = (cell, day) =>
  291 - 0.45 * (cell.latitude - 36) + 0.6 * Math.sin(cell.longitude / 2 + cell.latitude / 1.5 + day / 2) + day / 10;
export const ocean = classicNetcdf({
  dimensions: { time: days.length, latitude: EUROPE.rows, longitude: EUROPE.columns },
  attributes: { title: 'Made-up sea surface temperature, for trying Gridpick', Conventions: 'CF-1.8' },
  variables: {
    time: { type: 'int', dimensions: ['time'], values: days, attributes: { units: 'days since 2024-05-01' } },
    latitude: {
      type: 'float',
      dimensions: ['latitude'],
      values: Array.from({ length: EUROPE.rows }, (_, i) => 60 - i / 4),
      attributes: { units: 'degrees_north' },
    },
    longitude: {
      type: 'float',
      dimensions: ['longitude'],
      values: Array.from({ length: EUROPE.columns }, (_, i) => -12 + i / 4),
      attributes: { units: 'degrees_east' },
    },
    sst: {
      type: 'short',
      dimensions: ['time', 'latitude', 'longitude'],
      values: days.flatMap((day) =>
        EUROPE.cells.map((cell) => (cell.land ? -32768 : Math.round((sea(cell, day) - 273.15) * 100))),
      ),
      attributes: {
        long_name: 'Sea surface temperature',
        units: 'K',
        scale_factor: { double: 0.01 },
        add_offset: { double: 273.15 },
        _FillValue: { short: -32768 },
      },
    },
  },
});
