import { describe, expect, test } from 'vitest';
import { netcdf, pick, seeded } from '../support.mjs';
import { grib, iso, KELVIN, message, rain, range, series } from './support.mjs';

const hourly = series(range(48), { t: [(hour) => hour, KELVIN] });
const rowsAt = (...times) => ['lat,lon,when', ...times.map((time) => `0,0,"${time}"`)].join('\n');
const at = (file, times, options) => pick(file, rowsAt(...times), { at: 'when', ...options });

describe('times as people type them', () => {
  test.each([
    '2024-03-30T13:30Z',
    '2024-03-30 13:30:00',
    '2024-03-30T15:30:00.000+02:00',
    '2024-03-30 08:30 -0500',
    '2024/03/30 13:30 UTC',
    '20240330T1330Z',
    '202403301330',
    '30.03.2024 13:30',
    '30.3.2024, 13.30',
    '30/03/2024 13:30',
    '3/30/2024 1:30 PM',
    '30-Mar-2024 13:30',
    'March 30, 2024 1:30 pm',
    '45381.5625',
  ])('%s', async (text) => expect((await at(hourly, [text])).column('t')).toEqual([13.5]));

  test('twelve o’clock, and the end of a day', async () => {
    expect((await at(hourly, ['3/30/2024 12:00 AM', '3/30/2024 12:00 PM', '3/30/2024 24:00'])).column('t')).toEqual([
      0, 12, 24,
    ]);
  });

  test('in a column of dates and one of times', async () => {
    const stations =
      'lat,lon,day,clock\n0,0,30.03.2024,6:30\n0,0,45381,0.25\n0,0,2024-03-30,1899-12-30T07:00:00\n0,0,2024-03-30,0930\n0,0,2024-03-30,';
    expect((await pick(hourly, stations, { at: 'day,clock' })).column('t')).toEqual([6.5, 6, 7, 9.5, null]);
  });

  test('a third column, such as the minutes, is refused', () =>
    expect(pick(hourly, 'lat,lon,day,h,min\n0,0,2024-03-30,6,30', { at: 'day,h,min' })).rejects.toThrow(
      /3 columns.*join/,
    ));

  test('day and month are told by the whole column, or by the user, and never guessed', async () => {
    const january = series([0, 24, 31 * 24], { t: [(hour) => hour] }, { since: '2024-01-01' });
    expect((await at(january, ['02/01/2024', '13/01/2024'])).column('t')[0]).toBe(24);
    await expect(at(january, ['02/01/2024'])).rejects.toThrow(/cannot be told apart.*--date-order/);
    expect((await at(january, ['02/01/2024'], { dateOrder: 'mdy' })).column('t')).toEqual([31 * 24]);
    await expect(at(january, ['13/01/2024', '01/13/2024'])).rejects.toThrow(/day first.*month first/);
  });

  test('local times follow their zone, and one that the clocks skip is none', async () => {
    const { column } = await at(
      hourly,
      ['2024-03-31 01:00', '2024-03-31 02:30', '2024-03-31 03:00', '2024-03-31 03:00Z'],
      { timezone: 'Europe/Berlin' },
    );
    expect(column('t')).toEqual([24, null, 25, 27]);
  });

  test('a row with none is kept and pointed out, and a column with none is refused', async () => {
    const { column, warnings } = await at(hourly, [iso(1), 'soon', '2024-02-30']);
    expect([column('status'), warnings]).toEqual([
      ['ok', 'no_time', 'no_time'],
      [expect.stringMatching(/2 rows.*"soon" at point 1/)],
    ]);
    await expect(at(hourly, ['3/30/24'])).rejects.toThrow(/four digits/);
  });
});

test('a gap and the ends have no values, and a change to longer steps is no gap', async () => {
  const file = series([0, 1, 2, 5, 6, 7, 8, 11, 14, 17], { t: [(hour) => hour] });
  const { column } = await at(file, [-1, 0, 3, 5.25, 12, 17, 18].map(iso));
  expect(column('t')).toEqual([null, 0, null, 5.25, 12, 17, null]);
  expect(column('status').filter((status) => status === 'no_time')).toHaveLength(3);
});

test('the nearest time on request, directions across north, and the nearer category', async () => {
  const file = series([0, 4], {
    t: [(hour) => hour],
    wdir: [(hour) => (hour ? 30 : 350), { units: 'degrees', long_name: 'wind direction' }],
    kind: [(hour) => hour, { flag_values: [0, 4] }],
  });
  expect((await at(file, [iso(3)])).rows).toMatchObject([{ t: 3, wdir: 20, kind: 4 }]);
  expect((await at(file, [iso(1)], { between: 'nearest' })).rows).toMatchObject([{ t: 0, wdir: 350 }]);
});

test('opposite directions in a station’s cells have no mean, and a warning says so', async () => {
  const attributes = { units: 'degree', standard_name: 'wind_from_direction' };
  const file = netcdf({ lat: [0], lon: [0, 1], wdir: { values: [90, 270], attributes } });
  const { column, warnings } = await pick(file, [[0, 0.5]], { method: 'weighted', k: 2 });
  expect([column('wdir'), warnings]).toEqual([[null], [expect.stringContaining('cells have opposite ones')]]);
});

test('opposite directions have none between them', async () => {
  const file = series([0, 4], {
    wdir: [(hour) => (hour ? 270 : 90), { units: 'degrees', long_name: 'wind direction' }],
  });
  const { column, warnings } = await at(file, [iso(0), iso(1), iso(4)]);
  const reason = [expect.stringMatching(/^wdir.* is empty where .* opposite directions/)];
  expect([column('wdir'), warnings]).toEqual([[90, null, 270], reason]);
  expect((await pick(file, [[0, 0]], { every: '1d' })).warnings).toEqual(reason);
});

test('a sum is that of the window that holds the time', async () => {
  const file = grib(rain(1, 3, 3), rain(2, 6, 3));
  expect((await at(file, [0, 1, 3, 3.5].map(iso))).column('tp')).toEqual([null, 1, 1, 2]);
});

test('many rows in any order, over several files and rounds, have their own place and time', async () => {
  const random = seeded(3);
  const files = [0, 1, 2].map((part) => series(range(400, 400 * part), { t: [(hour) => 2 * hour] }));
  const rows = range(5000).map(() => [Math.floor(random() * 1199 * 60) / 60, Math.round(random() * 1e4) / 1e4]);
  const stations = [
    'lat,lon,when',
    ...rows.map(([hour, east]) => `0,${east},${iso(Math.round(hour * 60) / 60 + 1e-9).slice(0, 16)}`),
  ].join('\n');
  const { column } = await pick(files, stations, { at: 'when', method: 'weighted', k: 2 });
  // Along the equator, weights of 1/distance are linear.
  expect(column('t').filter((value, i) => !(Math.abs(value - 2 * rows[i][0] - 100 * rows[i][1]) < 1e-4))).toEqual([]);
});

test('each row has its own elevation', async () => {
  const file = series([0, 2], { t2m: [(hour) => 280 + hour, KELVIN], orog: [() => 0, { units: 'm' }] });
  const stations = `lat,lon,when,z\n0,0,${iso(1)},1000\n0,0,${iso(0)},0\n0,0,${iso(2)},1000`;
  expect(
    (await pick(file, stations, { at: 'when', variables: ['t2m'], elevation: 'z' })).column('t2m_at_station'),
  ).toEqual([274.5, 280, 275.5]);
});

describe('observations', () => {
  const observed = (heading, ...rows) =>
    [
      `id,lat,lon,when,"${heading}"`,
      ...rows.map(([id, hour, value]) => `${id},0,${id === 'A' ? 0 : 1},${iso(hour)},${value}`),
    ].join('\n');
  const warm = series(range(6), { t: [(hour) => 280 + hour, KELVIN] });
  const compare = (file, stations, column, options) =>
    pick(file, stations, { at: 'when', observed: [`t=${column}`], ...options });

  test('give errors, without those that are missing', async () => {
    const { column } = await compare(
      warm,
      observed('temp', ['A', 1, 280.1], ['A', 2, 'NA'], ['A', 3, -999], ['A', 4, 285]),
      'temp',
    );
    expect(column('t_error')).toEqual([0.9, null, null, -1]);
  });

  test.each([
    [1.234e-9, 1e-9, 2.34e-10],
    [3.21e-8, 3.2051e-8, 4.9e-11],
    [0, 1.25e-10, -1.25e-10],
  ])('of a trace gas keep their digits: %d less %d', async (model, value, error) => {
    const file = series([0], { t: [() => model, { units: 'kg m-3' }] });
    expect((await compare(file, observed('pm', ['A', 0, value]), 'pm')).column('t_error')).toEqual([error]);
  });

  test('that are only white space are missing, and not 0', async () => {
    const stations = observed('temp', ['A', 0, 280], ['A', 1, '"\u00a0"'], ['A', 2, '"\t"'], ['A', 3, '"\n"']);
    expect((await compare(warm, stations, 'temp')).column('t_error')).toEqual([0, null, null, null]);
  });

  test('in two columns for one variable are refused', () =>
    expect(
      pick(warm, `lat,lon,when,a,b\n0,0,${iso(0)},280,281`, { at: 'when', observed: ['t=a', 't=b'] }),
    ).rejects.toThrow(/t .*"a" and "b"/));

  test('of directions differ by the shorter way round', async () => {
    const file = series([0], { t: [() => 5, { units: 'degrees', long_name: 'wind direction' }] });
    expect((await compare(file, observed('dir', ['A', 0, 355]), 'dir')).column('t_error')).toEqual([10]);
  });

  test('in stated units are converted, and of another quantity refused', async () => {
    expect((await compare(warm, observed('temp (°F)', ['A', 0, 50]), 'temp (°F)')).column('t_error')).toEqual([-3.15]);
    await expect(compare(warm, observed('p [hPa]', ['A', 0, 1000]), 'p [hPa]')).rejects.toThrow(
      /is in hPa, and t in K/,
    );
  });

  test.each([
    [7, {}, '°C'],
    [45, { units: 'metric' }, '°F'],
    [9, { units: 'metric' }, undefined],
  ])('of %d with %o look like %s', async (value, options, units) => {
    const { warnings } = await compare(warm, observed('temp', ['A', 0, value]), 'temp', options);
    expect(warnings).toEqual(units ? [expect.stringContaining(`looks like ${units}`)] : []);
  });

  test('need their times where the model has several', () =>
    expect(pick(warm, observed('temp', ['A', 0, 280]), { observed: ['t=temp'] })).rejects.toThrow(
      /several times.*--at/,
    ));

  test('give scores for each station, and for all', async () => {
    const stations = observed('temp', ['A', 0, 279], ['B', 0, 382], ['A', 1, 282], ['A', 2, 279], ['B', 9, 1]);
    const { rows } = await compare(warm, stations, 'temp', { layout: 'scores' });
    // A's errors are 1, -1 and 3, and B's -2. The last correlation is NumPy's.
    expect(rows).toMatchObject([
      {
        point_id: 'A',
        variable: 't',
        units: 'K',
        n: 3,
        bias: 1,
        mae: expect.closeTo(5 / 3, 4),
        rmse: expect.closeTo(Math.sqrt(11 / 3), 4),
        correlation: expect.closeTo(0, 9),
      },
      { point_id: 'B', n: 1, bias: -2, correlation: null },
      { point_id: 'all', point_latitude: null, n: 4, bias: 0.25, mae: 1.75, correlation: expect.closeTo(0.9994798, 5) },
    ]);
  });

  test('give scores by step where runs overlap', async () => {
    // Each run is too warm by a sixth of its step.
    const file = grib([0, 6].flatMap((run) => [0, 6].map((hour) => message(280 + hour / 6, { run, hour }))));
    const stations = observed('temp', ['A', 0, 280], ['A', 6, 280], ['A', 12, 280]);
    const { rows } = await pick(file, stations, { at: 'when', observed: ['t2m=temp'], layout: 'scores' });
    expect(rows.filter((row) => row.point_id === 'all')).toMatchObject([
      { step: 0, n: 2, bias: 0 },
      { step: 6, n: 2, bias: 1 },
    ]);
  });
});
