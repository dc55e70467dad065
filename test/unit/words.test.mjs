import { expect, test } from 'vitest';
import { GREGORIAN, parseTime } from '../../src/dataset/calendar';
import { showLevel } from '../../src/grib/tables/levels';
import { readStations } from '../../src/stations/read';
import { digitsFor, inDigits } from '../../src/views/result/digits';
import { headingsOf } from '../../src/views/result/headings';
import { findTyped } from '../../src/views/typedLabel';
import { columnName, labelName, labelText } from '../../src/views/words';

const axis = (codes, more) => ({
  name: 'x',
  units: '',
  role: 'other',
  stride: 1,
  codes: Float64Array.from(codes),
  ...more,
});
const shown = (values, least = 4) => values.map((value) => inDigits(value, digitsFor(values, least)));

test('every GRIB level has plain words, and no two in one view have the same', () => {
  const levels = Array.from({ length: 255 }, (_, type) => [
    showLevel({ type, value: 1 }, 7),
    showLevel({ type, value: 1, secondType: type, secondValue: 2 }, 7),
  ]).flat();
  const names = new Set(levels.flatMap(({ type, to }) => (to === undefined ? type : [type, `${type}_to`])));
  const labels = [...names, 'time', 'step', 'valid_time', 'number'].map((name) => ({ name }));
  const words = labels.map((label) => labelName(label, labels));
  expect(words.filter((word) => /[A-Z_]/.test(word))).toEqual([]);
  expect(new Set(words).size).toBe(labels.length);
  expect(words.slice(-4)).toEqual(['run', 'lead', 'valid time', 'member']);
});

test('NetCDF’s labels are said plainly, unless that would confuse two', () => {
  expect(['XTIME', 'bottom_top', 'deptht', 'realization', 'constructor'].map((name) => labelName({ name }))).toEqual([
    'time',
    'model level',
    'depth',
    'member',
    'constructor',
  ]);
  expect(labelName({ name: 'lev', role: 'pressure' })).toBe('pressure');
  expect(labelName({ name: 'time_counter' }, ['time_centered'])).toBe('time_counter');
  expect(labelText({ units: 'Pa', role: 'pressure' }, 92500)).toBe('925 hPa');
  expect(['t_50000Pa', 'u_maxWind', 't2m_max'].map(columnName)).toEqual(['t 500 hPa', 'u max wind', 't2m_max']);
  expect(['air_temperature_2m', 'wind_10m_max', 'gust_10m_0m'].map(columnName)).toEqual([
    'air_temperature 2 m',
    'wind 10 m max',
    'gust_10m 0 m',
  ]);
  const columns = [
    { kind: 'station', name: 'point_time' },
    { kind: 'cell', name: 'point_grid_distance' },
    { kind: 'label', name: 'time', axis: axis([], { name: 'time' }) },
    { kind: 'value', name: 'distance' },
  ];
  expect(headingsOf(columns)).toEqual(['station time', 'point_grid_distance', 'time', 'distance']);
});

test('a column has the digits that tell its values apart, and hides no small one', () => {
  expect(shown([285.123456, 290.5, 271])).toEqual(['285.1', '290.5', '271.0']);
  expect(shown([285.123456, 285.12011])).toEqual(['285.123', '285.120']);
  expect(shown([101325.37, 99000.2])).toEqual(['101325', '99000']);
  expect(shown([0, 0.00031234, -0.0002, 67.1234])).toEqual(['0.00', '0.00031', '-0.0002', '67.12']);
  expect(shown([1.234567e-6, 2e-7])).toEqual(['1.235e-6', '2e-7']);
  // A sample may miss the only rows with fractions.
  expect([1.5, 20].map((value) => inDigits(value, digitsFor([0, 10], 4)))).toEqual(['1.5', '20']);
});

test('a typed level is found in any units, or the nearest, or refused', () => {
  const pascals = axis([500, 5000, 50000, 85000, 100000], { units: 'Pa', role: 'pressure' });
  for (const text of ['500', '500 mb', '500hPa', '50000', '50 kPa', '50,000 Pa'])
    expect(findTyped(pascals, text), text).toEqual({ place: 2, isExact: true });
  expect(findTyped(pascals, '500 Pa')).toEqual({ place: 0, isExact: true });
  expect(findTyped(pascals, '800')).toEqual({ place: 3, isExact: false });
  expect(findTyped(pascals, '2000 hPa').problem).toContain('1000 hPa to 5 hPa');
  expect(findTyped(pascals, '2 m').problem).toContain('Nothing fits');
  const leads = axis([0, 24, 48, 120], { units: 'h' });
  expect(['f120', '+24h', '2 days'].map((text) => findTyped(leads, text).place)).toEqual([3, 1, 2]);
});

test('a typed date is found among ten years of hours', () => {
  const start = parseTime(GREGORIAN, '2015-01-01T00:00:00Z');
  const hours = axis(
    Array.from({ length: 87_600 }, (_, hour) => start + 3600 * hour),
    { calendar: GREGORIAN.name },
  );
  const place = (Date.UTC(2024, 4, 1, 12) - Date.UTC(2015, 0, 1)) / 3_600_000;
  for (const text of ['2024-05-01 12', '2024050112', '2024-5-1T12:00Z', '1 May 2024 12:00', '2024-05-01 12:00 UTC'])
    expect(findTyped(hours, text), text).toEqual({ place, isExact: true });
  expect(findTyped(hours, '2024-05-01 12:40')).toEqual({ place: place + 1, isExact: false });
  expect(findTyped(hours, '2024-05').place).toBe(place - 12);
  expect(findTyped(hours, '18z', hours.codes[place]).place).toBe(place + 6);
  expect(findTyped(hours, '2024-02-30').problem).toContain('no such date');
  expect(findTyped(hours, '2031').problem).toContain('Choose from 2015-01-01 00:00 UTC');
});

test.for([
  ['lat,lon\n-111.9,40.8\n', {}],
  ['a;-111.9;40.8\n', { latitudeColumn: '2', longitudeColumn: '3' }],
  ['{"type":"Feature","properties":{"latitude":1},"geometry":{"type":"Point","coordinates":[40.8,-111.9]}}', {}],
])('the remedy for swapped positions mends %j', async ([text, options]) => {
  const { remedy } = await readStations('s', text, options).catch((error) => error);
  const { latitudes, longitudes } = await readStations('s', text, remedy.swapped);
  expect([latitudes[0], longitudes[0]]).toEqual([40.8, -111.9]);
});
