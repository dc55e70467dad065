import { describe, expect, test } from 'vitest';
import { grib2Message } from '../../../scripts/lib/writeGrib.mjs';
import { netcdf, pick, sample, write } from '../support.mjs';

const grid = { north: 1, west: 0, step: 1, columns: 2, rows: 2 };
const message = (value, more) => grib2Message({ grid, values: [value, 0, 0, 0], ...more });
const CORNER = [[1, 0]];

describe('many files', () => {
  test('of GRIB behave as their concatenation, in order of time and level', async () => {
    const messages = [
      [6, 850],
      [0, 500],
      [6, 500],
      [0, 850],
    ].map(([hour, hPa]) => message(hour + hPa, { hour, level: [100, hPa * 100] }));
    const apart = await pick(
      messages.map((bytes) => write(bytes)),
      CORNER,
    );
    expect(apart.column('t')).toEqual([500, 850, 506, 856]);
    expect(apart.rows).toEqual((await pick(write(Buffer.concat(messages)), CORNER)).rows);
  });

  const day = (units, time, attributes, stored, name) =>
    netcdf(
      {
        lat: [1],
        lon: [0],
        dimensions: { time: 1 },
        time: { dimensions: ['time'], values: [time], attributes: { units } },
        a: { type: 'short', dimensions: ['time', 'lat', 'lon'], values: [stored], attributes },
      },
      name,
    );

  test('of NetCDF each keep their own packing and time units', async () => {
    const files = [
      day('hours since 2024-01-02', 6, { scale_factor: 0.5, add_offset: 100 }, 4),
      day('days since 2023-12-31', 1, { scale_factor: 0.1 }, 4),
    ];
    expect((await pick(files, CORNER)).rows).toMatchObject([
      { time: '2024-01-01T00:00:00Z', a: 0.4 },
      { time: '2024-01-02T06:00:00Z', a: 102 },
    ]);
  });

  test('never mix units in one column', async () => {
    const { rows, warnings } = await pick(
      [day('days since 2024-01-01', 0, { units: 'K' }, 280), day('days since 2024-01-01', 1, { units: 'degC' }, 7)],
      CORNER,
    );
    expect(rows).toMatchObject([
      { a: 280, a_2: null },
      { a: null, a_2: 7 },
    ]);
    expect(warnings).toEqual([expect.stringContaining('a in K, a_2 in degC')]);
  });

  test('with the same labels are told apart by their names', async () => {
    const files = [2, 1].map((member) => day('days since 2024-01-01', 0, {}, member, `member${member}.nc`));
    expect((await pick(files, CORNER)).rows).toMatchObject([
      { file: 'member1.nc', a: 1 },
      { file: 'member2.nc', a: 2 },
    ]);
  });

  test('with grids of the same shape are not confused', async () => {
    const gribs = [0, -1].map((west, hour) =>
      write(grib2Message({ grid: { ...grid, west }, hour, values: [1, 2, 3, 4] })),
    );
    expect((await pick(gribs, CORNER)).column('t2m')).toEqual([1, 2]);
    const listed = (longitudes) =>
      netcdf({
        dimensions: { n: 2 },
        y: { dimensions: ['n'], values: [1, 1], attributes: { units: 'degrees_north' } },
        x: { dimensions: ['n'], values: longitudes, attributes: { units: 'degrees_east' } },
        a: { dimensions: ['n'], values: [1, 2] },
      });
    expect((await pick([listed([0, 1]), listed([1, 0])], CORNER)).column('a')).toEqual([1, 2]);
  });

  test('keep going past a bad one', async () => {
    const files = Array.from({ length: 100 }, (_, hour) =>
      write(hour === 41 ? '<html>404</html>' : message(hour, { hour }), `f${hour}.grib2`),
    );
    const { column, warnings, isComplete } = await pick(files, CORNER);
    expect(column('t2m')).toEqual([...Array(100).keys()].filter((hour) => hour !== 41));
    expect([warnings, isComplete]).toEqual([
      [expect.stringMatching(/^f41\.grib2 is not a GRIB or NetCDF file; it holds a web page/)],
      false,
    ]);
  });
});

describe('selecting', () => {
  const forecast = (options) => pick(sample('forecast.grib2'), [[50, 0]], options);

  test.each([
    [['step=6'], [6]],
    [['step=3,24'], [3, 24]],
    [['step=9..15'], [9, 12, 15]],
    [
      ['step=15..9', 'step=0'],
      [0, 9, 12, 15],
    ],
    [['step=3..22..6'], [3, 9, 15, 21]],
    [['step=24..9..9h'], [15, 24]],
    [['step=20..'], [21, 24]],
    [['valid_time=2024-05-02'], [24]],
    [['valid_time=2024-05-01T06:00:00Z..2024-05-01 9:00'], [6, 9]],
    [['valid_time=2024-05-01..2024-05-01T06'], [0, 3, 6]],
    [['valid_time=2024-05-01T18..2024-05-01'], [18, 21]],
    [['valid_time=..2024-05-01'], [0, 3, 6, 9, 12, 15, 18, 21]],
  ])('%j', async (select, steps) =>
    expect((await forecast({ variables: ['t2m'], select })).column('step')).toEqual(steps),
  );

  test('a value that is not there makes the result incomplete, or is an error if it is the only one', async () => {
    expect(await forecast({ variables: ['t'], select: ['isobaricInhPa=500,555'] })).toMatchObject({
      rows: [{ isobaricInhPa: 500 }],
      isComplete: false,
    });
    await expect(forecast({ select: ['isobaricInhPa=555'] })).rejects.toThrow(
      /has isobaricInhPa = 555; choose from 100, 150/,
    );
    await expect(forecast({ select: ['height=2'] })).rejects.toThrow(/no label "height"; select by time, step/);
  });

  test('a variable that is not there gets the likely ones', async () => {
    await expect(forecast({ variables: ['DPT'] })).rejects.toThrow(
      'There is no variable "DPT" in forecast.grib2; here it is called d2m, dpt.',
    );
  });
});
