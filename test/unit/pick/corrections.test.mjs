import { describe, expect, test } from 'vitest';
import { fixture, haversine, netcdf, pick } from '../support.mjs';

const RADIANS = Math.PI / 180;
const field = (values, attributes, more) => ({ values, attributes, ...more });
const line = (variables) => netcdf({ lat: [0], lon: [0, 1, 2], ...variables });

describe('wind', () => {
  const conus = fixture('grib/conus-wind.grib2');

  test('is turned by the cone’s angle on the HRRR grid', async () => {
    const { rows, warnings } = await pick(conus, [[34.25, -118]], { wind: true });
    const [{ u10, v10, wind_speed10, wind_direction10, longitude }] = rows;
    const turn = Math.sin(38.5 * RADIANS) * (-97.5 - longitude);
    expect([u10.toFixed(2), v10.toFixed(2)]).toEqual(['9.75', '2.21']);
    expect(v10).toBeCloseTo(10 * Math.sin(turn * RADIANS), 4);
    expect(wind_speed10).toBe(10);
    expect(wind_direction10).toBeCloseTo(270 - turn, 3);
    expect(warnings).toEqual([]);
  });

  test('is turned by each file’s own projection, though their cells are the same', async () => {
    const on = (values, units) => ({ dimensions: ['south_north', 'west_east'], values, attributes: { units } });
    const polar = (STAND_LON) =>
      netcdf({
        dimensions: { south_north: 2, west_east: 2 },
        attributes: { MAP_PROJ: 2, TRUELAT1: 60, STAND_LON },
        XLAT: on([60, 60, 61, 61], 'degree_north'),
        XLONG: on([0, 1, 0, 1], 'degree_east'),
        U10: on([10, 10, 10, 10], 'm s-1'),
        V10: on([0, 0, 0, 0], 'm s-1'),
      });
    const { rows, names } = await pick([polar(10), polar(40)], [[60, 0]], { variables: ['U10'], wind: true });
    expect(rows.map((row) => Math.round(row[names.at(-1)])).sort()).toEqual([270 - 40, 270 - 10]);
  });

  test('one component brings the other', async () => {
    expect((await pick(conus, [[34.25, -118]], { wind: true, variables: ['v10'] })).names.slice(-4)).toEqual([
      'u10',
      'v10',
      'wind_speed10',
      'wind_direction10',
    ]);
  });

  test('left along the grid, it gets one warning', async () => {
    const { rows, warnings } = await pick(conus, [[34.25, -118]]);
    expect(rows).toMatchObject([{ u10: 10, v10: 0 }]);
    expect(warnings).toEqual([expect.stringMatching(/u10, v10 run along the grid’s axes.*--wind/)]);
  });

  test('that already points east and north only gains a speed and a direction; a calm has none', async () => {
    const file = line({ u10: field([0, -3, 0], { units: 'm s-1' }), v10: field([-5, 4, 0], { units: 'm s-1' }) });
    const { column } = await pick(
      file,
      [
        [0, 0],
        [0, 1],
        [0, 2],
      ],
      { wind: true },
    );
    expect([column('u10'), column('wind_speed10')]).toEqual([
      [0, -3, 0],
      [5, 5, 0],
    ]);
    expect(column('wind_direction10')).toEqual([0, expect.closeTo(90 + Math.atan2(4, 3) / RADIANS, 9), null]);
  });

  test('may have its components in two files', async () => {
    const files = Object.entries({ uas: 3, vas: 4 }).map(([name, value]) =>
      line({ [name]: field([value, 0, 0], { units: 'm s-1' }) }),
    );
    expect((await pick(files, [[0, 0]], { wind: true })).rows).toMatchObject([{ uas: 3, vas: 4, wind_speed_uas: 5 }]);
  });

  test('on a curvilinear grid is turned by ROMS’s angle, or else taken as it is, aloud', async () => {
    const plane = (values, units) => ({
      dimensions: ['y', 'x'],
      values: values.length ? values : Array(4).fill(values),
      attributes: { units },
    });
    const roms = {
      dimensions: { y: 2, x: 2 },
      lat_rho: plane([0, 0, 1, 1], 'degrees_north'),
      lon_rho: plane([0, 1, 0, 1], 'degrees_east'),
      Uwind: plane(10, 'meter second-1'),
      Vwind: plane(0, 'meter second-1'),
    };
    const options = { wind: true, variables: ['Uwind'] };
    expect(await pick(netcdf({ ...roms, angle: plane(Math.PI / 6, 'radians') }), [[0, 0]], options)).toMatchObject({
      rows: [{ Vwind: 5 }],
      warnings: [],
    });
    expect(await pick(netcdf(roms), [[0, 0]], options)).toMatchObject({
      rows: [{ Vwind: 0 }],
      warnings: [expect.stringContaining('does not say whether Uwind follow its grid')],
    });
  });

  test('of WRF is moved to the cells’ centres and turned by SINALPHA and COSALPHA', async () => {
    const on = (dimensions, values, units) => ({ dimensions, values, attributes: units && { units } });
    const [mass, xFaces, yFaces] = [
      ['south_north', 'west_east'],
      ['south_north', 'west_east_stag'],
      ['south_north_stag', 'west_east'],
    ];
    const file = netcdf({
      dimensions: { south_north: 2, west_east: 2, south_north_stag: 3, west_east_stag: 3 },
      XLAT: on(mass, [0, 0, 1, 1]),
      XLONG: on(mass, [0, 1, 0, 1]),
      XLAT_U: on(xFaces, [0, 0, 0, 1, 1, 1]),
      XLONG_U: on(xFaces, [-0.5, 0.5, 1.5, -0.5, 0.5, 1.5]),
      XLAT_V: on(yFaces, [-0.5, -0.5, 0.5, 0.5, 1.5, 1.5]),
      XLONG_V: on(yFaces, [0, 1, 0, 1, 0, 1]),
      SINALPHA: on(mass, [0, 0, 0, 0.6]),
      COSALPHA: on(mass, [1, 1, 1, 0.8]),
      U: on(xFaces, [0, 0, 0, 0, 8, 12], 'm s-1'),
      V: on(yFaces, [0, 0, 0, 4, 0, 6], 'm s-1'),
    });
    expect((await pick(file, [[1, 1]], { wind: true, variables: ['U', 'V'] })).rows).toMatchObject([
      { U: 10 * 0.8 - 5 * 0.6, V: 5 * 0.8 + 10 * 0.6, point_grid_distance: 0 },
    ]);
  });
});

describe('surface', () => {
  const sst = line({ sst: [NaN, 290, 291], t2m: [280, 281, 282] });
  const mask = line({ lsm: [1, 0.2, 0.7] });

  test.each([
    ['land', 280, 0],
    ['sea', 281, 1],
  ])('%s takes the nearest such cell by the mask of another file', async (surface, t2m, longitude) => {
    const { rows } = await pick([sst, mask], [[0, 0.4]], { surface, variables: ['t2m'] });
    expect(rows).toMatchObject([
      { t2m, longitude, point_grid_distance: expect.closeTo(haversine(0, 0.4, 0, longitude), 4) },
    ]);
  });

  test('valid moves each variable only as far as it needs', async () => {
    expect((await pick(sst, [[0, 0.1]], { surface: 'valid', layout: 'long' })).rows).toMatchObject([
      { variable: 'sst', value: 290, longitude: 1 },
      { variable: 't2m', value: 280, longitude: 0 },
    ]);
    expect((await pick(sst, [[0, 0.1]])).warnings).toEqual([
      expect.stringMatching(/sst: the cells of 1 station have no value.*--surface valid/),
    ]);
  });

  test('a mask’s flags say which value is land', async () => {
    const flagged = line({ landseamask: field([0, 1, 1], { flag_values: [0, 1], flag_meanings: 'land sea' }) });
    expect((await pick([sst, flagged], [[0, 2]], { surface: 'land', variables: ['t2m'] })).column('t2m')).toEqual([
      280,
    ]);
  });

  test('without a mask on the same grid, the error says what to add', async () => {
    await expect(pick(sst, [[0, 0]], { surface: 'sea' })).rejects.toThrow(
      /no land-sea mask .* add a file that has one \(lsm/,
    );
    const elsewhere = netcdf({ lat: [5], lon: [0, 1, 2], lsm: [1, 0, 0] });
    await expect(pick([sst, elsewhere], [[0, 0]], { surface: 'sea', variables: ['t2m'] })).rejects.toThrow(
      /No land-sea mask is on the grid of t2m/,
    );
  });
});

describe('elevation', () => {
  const temperature = line({ t2m: field([280.716, 0, 0], { units: 'K' }, { type: 'float' }) });
  const at = async (terrain, stations, options) =>
    (
      await pick([temperature, line(terrain)], stations, {
        elevation: stations.split(/[,\n]/)[2],
        variables: ['t2m'],
        ...options,
      })
    ).rows;
  const orog = { orog: field([72.6157, 0, 0], { units: 'm' }) };

  test('moves the temperature by 6.5 K a kilometre', async () => {
    const rows = await at(orog, 'lat,lon,height\n0,0,22\n0,0,\n0,0,-9999');
    expect(rows).toMatchObject([
      { t2m: 280.716, model_elevation: 72.6157, t2m_at_station: expect.closeTo(281.045, 4) },
      { t2m_at_station: null },
      { t2m_at_station: null },
    ]);
  });

  test.for(['ElevFt\n', 'ELEVFT\n', 'height (ft asl)\n', 'height\ndeg,deg,feet\n'])(
    '%j is in feet',
    async (heading) => {
      const [row] = await at(orog, `lat,lon,${heading}0,0,1000`);
      expect(row.t2m_at_station).toBeCloseTo(280.716 + 0.0065 * (72.6157 - 304.8), 3);
    },
  );

  test.for([
    'elev_km\n0,0,1.5',
    'height (km)\n0,0,1.5',
    'km a.m.s.l.\n0,0,1.5',
    'height\ndeg,deg,km\n0,0,1.5',
    'height\n0,0,1.5 km',
  ])('%j is in kilometres', async (text) => {
    const [row] = await at(orog, `lat,lon,${text}`);
    expect(row.t2m_at_station).toBeCloseTo(280.716 + 0.0065 * (72.6157 - 1500), 3);
  });

  test.for(['dem_1km', 'Elevation (m) from one-km DEM'])('a grid’s spacing in %j is no unit', async (heading) => {
    const [row] = await at(orog, `lat,lon,${heading}\n0,0,2`);
    expect(row.t2m_at_station).toBeCloseTo(280.716 + 0.0065 * (72.6157 - 2), 3);
  });

  test('takes geopotential, feet and other units', async () => {
    const rows = await at({ z: field([9806.65, 0, 0], { units: 'm**2 s**-2' }) }, 'lat,lon,elev_ft\n0,0,"1,000"', {
      units: 'us',
    });
    expect(rows[0].t2m_at_station).toBeCloseTo((280.716 + 0.0065 * (1000 - 304.8) - 273.15) * 1.8 + 32, 3);
  });

  test('says what is lacking', async () => {
    const aloft = {
      plev: { dimensions: [], values: [500], attributes: { units: 'hPa' } },
      z: field([55_000, 0, 0], { units: 'm2 s-2', coordinates: 'plev' }),
    };
    await expect(at(aloft, 'lat,lon,height\n0,0,22')).rejects.toThrow(/no terrain height/);
    await expect(at({ b: [0, 0, 0] }, 'lat,lon,height\n0,0,22')).rejects.toThrow(
      /no terrain height .* add a file that has one \(orog/,
    );
    await expect(at(orog, 'lat,lon,height\n0,0,22', { elevation: 'alt' })).rejects.toThrow(
      /no column "alt" of elevations; choose from height/,
    );
  });
});

describe('units', () => {
  test.each([
    ['Temperature', 'K', 293.15, ['°C', 20], ['°F', 68]],
    ['Temperature', 'degree_Celsius', -40, ['°C', -40], ['°F', -40]],
    ['Temperature anomaly', 'K', 2, ['°C', 2], ['°F', 3.6]],
    ['Wind', 'm s**-1', 4.4704, ['m/s', 4.4704], ['mph', 10]],
    ['Wind', 'knots', 3600, ['m/s', 1852], ['mph', 1852 / 0.44704]],
    ['Pressure', 'Pa', 101_325, ['hPa', 1013.25], ['inHg', 29.92125]],
    ['Total precipitation', 'm', 0.0254, ['mm', 25.4], ['in', 1]],
    ['Total precipitation', 'kg/(m^2)', 50.8, ['mm', 50.8], ['in', 2]],
    ['Precipitation rate', 'kg m-2 s-1', 0.00254, ['mm/h', 9.144], ['in/h', 0.36]],
    ['Wave height', 'm', 3, ['m', 3], ['m', 3]],
    ['Terrain Height', 'm', 500, ['m', 500], ['m', 500]],
    ['Height of snowfall limit', 'm', 900, ['m', 900], ['m', 900]],
    ['Bias-Adjusted Near-Surface Air Temperature', 'K', 293.15, ['°C', 20], ['°F', 68]],
    ['Wind', 'm s^{-1}', 4.4704, ['m/s', 4.4704], ['mph', 10]],
    ['Vertical velocity', 'Pa s**-1', 3, ['Pa s**-1', 3], ['Pa s**-1', 3]],
  ])('%s in %s', async (long_name, units, value, metric, us) => {
    const file = line({ a: field([value, 0, 0], { long_name, units }) });
    for (const [system, [shown, wanted]] of Object.entries({ metric, us })) {
      expect((await pick(file, [[0, 0]], { units: system, layout: 'long' })).rows).toMatchObject([
        { units: shown, value: expect.closeTo(wanted, 4) },
      ]);
    }
  });

  test('a converted value has no more digits than it had', async () => {
    for (const type of ['float', 'double'])
      expect(
        (
          await pick(line({ a: field([280.716, 0, 0], { units: 'K' }, { type }) }), [[0, 0]], { units: 'metric' })
        ).column('a'),
      ).toEqual([7.566]);
  });

  test('a spread is scaled, not shifted', async () => {
    expect(
      (
        await pick(line({ a: field([2, 0, 0], { units: 'K', cell_methods: 'time: standard_deviation' }) }), [[0, 0]], {
          units: 'metric',
        })
      ).column('a'),
    ).toEqual([2]);
    expect(
      (
        await pick(line({ a: field([280, 284, 0], { units: 'K' }) }), [[0, 0.5]], { stat: 'std', k: 2, units: 'us' })
      ).column('a'),
    ).toEqual([3.6]);
  });
});

describe('several models on one grid', () => {
  const named = (name, variables) => netcdf({ lat: [0], lon: [0, 1, 2], ...variables }, name);
  const tas = field([280, 281, 282], { units: 'K' });
  const orog = (height) => field([height, 0, 0], { units: 'm' });
  const atSeaLevel = (files, options) =>
    pick(files, 'lat,lon,z\n0,0,0', { variables: ['tas'], elevation: 'z', ...options });

  test('each has its own terrain and mask', async () => {
    const files = [
      named('flat.nc', { tas, orog: orog(0), lsm: [1, 0, 0] }),
      named('high.nc', { tas, orog: orog(1000), lsm: [0, 0, 1] }),
    ];
    expect((await atSeaLevel(files)).column('tas_at_station')).toEqual([280, 286.5]);
    expect((await pick(files, [[0, 0]], { variables: ['tas'], surface: 'land' })).column('tas')).toEqual([280, 282]);
  });

  test('terrain in files of its own goes by name, with a warning', async () => {
    const files = [
      named('tas_A.nc', { tas }),
      named('tas_B.nc', { tas }),
      named('orog_B.nc', { orog: orog(1000) }),
      named('orog_A.nc', { orog: orog(0) }),
    ];
    const { column, warnings } = await atSeaLevel(files);
    expect(column('tas_at_station')).toEqual([280, 286.5]);
    expect(warnings).toContainEqual(
      expect.stringContaining('Several files have a terrain height for tas_A.nc; that of orog_A.nc'),
    );
  });

  test('a missing value of 0 leaves the terrain that corrects alone', async () => {
    const { column } = await atSeaLevel(named('both.nc', { tas, orog: orog(0) }), { variables: [], missing: [0] });
    expect([column('orog'), column('tas_at_station')]).toEqual([[null], [280]]);
  });

  test('wind components are paired only where it is certain, and in the same units', async () => {
    const component = (name, value, units = 'm s-1') => ({ [name]: field([value, 0, 0], { units }) });
    const wind = (...files) => pick(files, [[0, 0]], { wind: true, layout: 'long' });
    const speeds = ({ rows }) =>
      rows.filter(({ variable }) => variable.startsWith('wind_speed')).map(({ value }) => value);
    const [uA, uB] = [named('uas_A.nc', component('uas', 3)), named('uas_B.nc', component('uas', 30))];
    expect(
      speeds(
        await wind(uA, uB, named('vas_B.nc', component('vas', 40)), named('vas_A.nc', component('vas', 4, 'm/s'))),
      ),
    ).toEqual([5, 50]);
    await expect(
      wind(uA, uB, named('one.nc', component('vas', 4)), named('two.nc', component('vas', 40))),
    ).rejects.toThrow('no such pair');
    await expect(wind(uA, named('knots.nc', component('vas', 8, 'knots')))).rejects.toThrow('give them the same units');
  });
});
