// The expected paths are written out from the archives' own descriptions. No test here makes a request.
import { describe, expect, test } from 'vitest';
import { checkForecast, forecastTitle, modelChoices, recentRuns, runChoices } from '../../../src/archives/choices';
import { parseJson } from '../../../src/archives/json';
import { indexUrlOf } from '../../../src/archives/paths';
import { list, MIRROR, NOW, range } from './support.mjs';

/** Model, product, run, lead, member, and the paths in the order to try. A dash leaves the option out. */
const PATHS = `
hrrr - 2024-03-01T05 1 - hrrr.20240301/conus/hrrr.t05z.wrfsfcf01.grib2
hrrr prs 2024-03-01T12 48 - hrrr.20240301/conus/hrrr.t12z.wrfprsf48.grib2
hrrr nat 2015-01-02T23 - - hrrr.20150102/conus/hrrr.t23z.wrfnatf00.grib2
hrrr subh 2023-11-04T01 9 - hrrr.20231104/conus/hrrr.t01z.wrfsubhf09.grib2
hrrr alaska 2024-03-01T03 2 - hrrr.20240301/alaska/hrrr.t03z.wrfsfcf02.ak.grib2
hrrr prs.ak 2024-03-01T21 2 - hrrr.20240301/alaska/hrrr.t21z.wrfprsf02.ak.grib2
hrrr nat.ak 2024-03-01T21 2 - hrrr.20240301/alaska/hrrr.t21z.wrfnatf02.ak.grib2
hrrr subh.ak 2024-03-01T21 2 - hrrr.20240301/alaska/hrrr.t21z.wrfsubhf02.ak.grib2
gfs - 2024-03-01T06 7 - gfs.20240301/06/atmos/gfs.t06z.pgrb2.0p25.f007
gfs pgrb2.0p50 2024-03-01T06 384 - gfs.20240301/06/atmos/gfs.t06z.pgrb2.0p50.f384
gfs 1p00 2024-03-01T06 3 - gfs.20240301/06/atmos/gfs.t06z.pgrb2.1p00.f003
gfs pgrb2b.0p25 2024-03-01T18 - - gfs.20240301/18/atmos/gfs.t18z.pgrb2b.0p25.f000
gfs pgrb2b.0p50 2024-03-01T18 - - gfs.20240301/18/atmos/gfs.t18z.pgrb2b.0p50.f000
gfs PGRB2B.1P00 2024-03-01T18 - - gfs.20240301/18/atmos/gfs.t18z.pgrb2b.1p00.f000
gfs - 2021-03-21T18 - - gfs.20210321/18/gfs.t18z.pgrb2.0p25.f000
gfs - 2021-03-22T12 - - gfs.20210322/12/gfs.t12z.pgrb2.0p25.f000 gfs.20210322/12/atmos/gfs.t12z.pgrb2.0p25.f000
gfs - 2021-03-23T00 - - gfs.20210323/00/atmos/gfs.t00z.pgrb2.0p25.f000
gfs wave 2021-03-22T18 1 - gfs.20210322/18/wave/gridded/gfswave.t18z.global.0p25.f001.grib2
gfs wave.atlocn.0p16 2024-03-01T18 1 - gfs.20240301/18/wave/gridded/gfswave.t18z.atlocn.0p16.f001.grib2
gefs - 2025-08-01T00 432 c00 gefs.20250801/00/atmos/pgrb2ap5/gec00.t00z.pgrb2a.0p50.f432
gefs pgrb2b 2025-08-01T06 3 30 gefs.20250801/06/atmos/pgrb2bp5/gep30.t06z.pgrb2b.0p50.f003
gefs pgrb2s 2025-08-01T00 9 avg gefs.20250801/00/atmos/pgrb2sp25/geavg.t00z.pgrb2s.0p25.f009
gefs - 2020-09-23T12 6 1 gefs.20200923/12/atmos/pgrb2ap5/gep01.t12z.pgrb2a.0p50.f006
gefs - 2020-09-23T06 6 1 gefs.20200923/06/pgrb2a/gep01.t06z.pgrb2af06
gefs - 2018-07-27T00 120 1 gefs.20180727/00/pgrb2a/gep01.t00z.pgrb2af120
gefs - 2018-07-26T18 6 1 gefs.20180726/18/gep01.t18z.pgrb2af006
nbm - 2024-03-01T13 - - blend.20240301/13/core/blend.t13z.core.f001.co.grib2
nbm gu 2024-03-01T13 38 - blend.20240301/13/core/blend.t13z.core.f038.gu.grib2
nbm qmd.ak 2024-03-01T12 6 - blend.20240301/12/qmd/blend.t12z.qmd.f006.ak.grib2
rap - 2023-12-01T00 - - rap.20231201/rap.t00z.awp130pgrbf00.grib2
rap wrfnat 2023-12-01T03 51 - rap.20231201/rap.t03z.wrfnatf51.grib2
rap awip32 2023-12-01T03 5 - rap.20231201/rap.t03z.awip32f05.grib2
nam - 2024-03-01T06 60 - nam.20240301/nam.t06z.conusnest.hiresf60.tm00.grib2
nam awphys 2024-03-01T06 3 - nam.20240301/nam.t06z.awphys03.tm00.grib2
rrfs - 2026-09-01T03 18 - rrfs.20260901/03/rrfs.t03z.2dfld.3km.f018.conus.grib2
rrfs prslev.ak 2026-09-01T06 84 - rrfs.20260901/06/rrfs.t06z.prslev.3km.f084.ak.grib2
rrfs 2dfld.pr 2026-09-01T06 1 - rrfs.20260901/06/rrfs.t06z.2dfld.2p5km.f001.pr.grib2
rrfs prslev.hi 2026-09-01T06 1 - rrfs.20260901/06/rrfs.t06z.prslev.2p5km.f001.hi.grib2
rrfs prslev.na 2026-09-01T06 1 - rrfs.20260901/06/rrfs.t06z.prslev.13km.f001.na.grib2
rrfs subh 2026-09-01T07 - - rrfs.20260901/07/rrfs.t07z.2dfld.3km.subh.f001.conus.grib2
rrfs prslev.ens 2026-09-01T12 60 5 rrfsens.20260901/12/m005/rrfs.t12z.m005.prslevnomads.3km.f060.conus.grib2
rrfs ens 2026-09-01T12 0 m001 rrfsens.20260901/12/m001/rrfs.t12z.m001.2dfldnomads.3km.f000.conus.grib2
rtma - 2024-03-01T09 - - rtma2p5.20240301/rtma2p5.t09z.2dvaranl_ndfd.grb2_wexp
rtma ru 2024-03-01T09:45 - - rtma2p5_ru.20240301/rtma2p5_ru.t0945z.2dvaranl_ndfd.grb2
rtma ak 2024-03-01T09 0 - akrtma.20240301/akrtma.t09z.2dvaranl_ndfd_3p0.grb2
rtma gu 2024-03-01T09 - - gurtma.20240301/gurtma.t09z.2dvaranl_ndfd.grb2
urma - 2024-03-01T09 - - urma2p5.20240301/urma2p5.t09z.2dvaranl_ndfd.grb2_wexp
urma hi 2024-03-01T09 - - hiurma.20240301/hiurma.t09z.2dvaranl_ndfd.grb2
ifs - 2024-01-31T12 0 - 20240131/12z/0p4-beta/oper/20240131120000-0h-oper-fc.grib2
ifs - 2024-02-01T00 3 - 20240201/00z/0p25/oper/20240201000000-3h-oper-fc.grib2
ifs - 2024-02-28T00 240 - 20240228/00z/0p25/oper/20240228000000-240h-oper-fc.grib2
ifs - 2024-02-28T06 3 - 20240228/06z/ifs/0p25/scda/20240228060000-3h-scda-fc.grib2
ifs - 2026-05-11T18 3 - 20260511/18z/ifs/0p25/scda/20260511180000-3h-scda-fc.grib2
ifs - 2026-05-12T06 3 - 20260512/06z/ifs/0p25/oper/20260512060000-3h-oper-fc.grib2
ifs wave 2025-01-01T12 3 - 20250101/12z/ifs/0p25/wave/20250101120000-3h-wave-fc.grib2
ifs wave 2025-01-01T18 3 - 20250101/18z/ifs/0p25/scwv/20250101180000-3h-scwv-fc.grib2
ifs wave 2026-05-12T18 3 - 20260512/18z/ifs/0p25/wave/20260512180000-3h-wave-fc.grib2
ifs enfo 2025-01-01T06 3 - 20250101/06z/ifs/0p25/enfo/20250101060000-3h-enfo-ef.grib2
aifs - 2025-02-09T06 6 - 20250209/06z/aifs/0p25/oper/20250209060000-6h-oper-fc.grib2
aifs - 2025-02-09T12 6 - 20250209/12z/aifs/0p25/oper/20250209120000-6h-oper-fc.grib2 20250209/12z/aifs-single/0p25/experimental/oper/20250209120000-6h-oper-fc.grib2
aifs - 2025-02-24T06 6 - 20250224/06z/aifs-single/0p25/experimental/oper/20250224060000-6h-oper-fc.grib2
aifs single 2025-02-25T06 6 - 20250225/06z/aifs-single/0p25/oper/20250225060000-6h-oper-fc.grib2
aifs ens 2025-07-02T18 360 0 20250702/18z/aifs-ens/0p25/enfo/20250702180000-360h-enfo-cf.grib2
aifs ens 2025-07-02T18 360 7 20250702/18z/aifs-ens/0p25/enfo/20250702180000-360h-enfo-pf.grib2`;

test.each(PATHS.trim().split('\n'))('%s', (line) => {
  const [model, product, run, lead, member, ...paths] = line
    .split(' ')
    .map((word) => (word === '-' ? undefined : word));
  const { urls, names, warnings, lacks } = list({ model, product, run, lead, member, mirror: MIRROR });
  expect(urls).toEqual(paths.map((path) => `${MIRROR}/${path}`));
  expect([names, warnings, lacks]).toEqual([[paths[0]], [], []]);
});

describe('mirrors', () => {
  const NOMADS = 'https://nomads.ncep.noaa.gov/pub/data/nccf/com';
  const GOOGLE = 'https://storage.googleapis.com';
  const ECMWF = `${GOOGLE}/ecmwf-open-data https://ecmwf-forecasts.s3.eu-central-1.amazonaws.com https://data.ecmwf.int/forecasts`;
  const rootsOf = (model, run) => {
    const { urls, names } = list({ model, run, member: model === 'gefs' ? '0' : undefined });
    return urls.map((url) => url.slice(0, -names[0].length - 1)).join(' ');
  };

  test.each(
    Object.entries({
      hrrr: `https://noaa-hrrr-bdp-pds.s3.amazonaws.com ${GOOGLE}/high-resolution-rapid-refresh https://noaahrrr.blob.core.windows.net/hrrr ${NOMADS}/hrrr/prod`,
      gfs: `https://noaa-gfs-bdp-pds.s3.amazonaws.com ${GOOGLE}/global-forecast-system https://noaagfs.blob.core.windows.net/gfs ${NOMADS}/gfs/prod`,
      gefs: `https://noaa-gefs-pds.s3.amazonaws.com ${GOOGLE}/gfs-ensemble-forecast-system https://noaagefs.blob.core.windows.net/gefs ${NOMADS}/gens/prod`,
      nbm: `https://noaa-nbm-grib2-pds.s3.amazonaws.com ${NOMADS}/blend/prod`,
      rap: `https://noaa-rap-pds.s3.amazonaws.com ${GOOGLE}/rapid-refresh https://noaarap.blob.core.windows.net/rap ${NOMADS}/rap/prod`,
      nam: `https://noaa-nam-pds.s3.amazonaws.com ${NOMADS}/nam/prod`,
      rrfs: `https://noaa-rrfs-ops-pds.s3.amazonaws.com ${NOMADS}/rrfs/v1.0`,
      rtma: `https://noaa-rtma-pds.s3.amazonaws.com ${NOMADS}/rtma/prod`,
      urma: `https://noaa-urma-pds.s3.amazonaws.com ${NOMADS}/urma/prod`,
      ifs: ECMWF,
      aifs: ECMWF,
    }),
  )('of %s, whose last has only recent runs', (model, roots) => {
    expect(rootsOf(model, '2027-06-14T00')).toBe(roots);
    expect(rootsOf(model, '2027-06-01T00')).toBe(roots.replace(/ \S+$/, ''));
  });

  test('a given one is the only one, and its token is on every URL and in no name', () => {
    const { files } = list({
      model: 'gfs',
      run: '2021-03-22T00',
      mirror: 'https://me:pw@example.org/a b/?sig=x%2Fy&v=1',
    });
    expect(files[0].archived.urls).toEqual([
      'https://me:pw@example.org/a%20b/gfs.20210322/00/gfs.t00z.pgrb2.0p25.f000?sig=x%2Fy&v=1',
      'https://me:pw@example.org/a%20b/gfs.20210322/00/atmos/gfs.t00z.pgrb2.0p25.f000?sig=x%2Fy&v=1',
    ]);
    expect(files[0].path).toBe(files[0].archived.urls[0]);
    expect(files[0].name + files[0].archived.about).not.toMatch(/sig|pw/);
  });

  test('may be a bucket, and must be an address', () => {
    expect(list({ model: 'rap', run: '2024030100', mirror: 's3://mine/copy' }).urls).toEqual([
      'https://mine.s3.amazonaws.com/copy/rap.20240301/rap.t00z.awp130pgrbf00.grib2',
    ]);
    expect(() => list({ model: 'rap', mirror: 'example.org?sig=1' })).toThrow(/^The mirror is not an address; [^?]*$/);
  });
});

test('a file knows its index, its credit and what to call it', () => {
  const [gefs] = list({ model: 'gefs', product: 'pgrb2s', run: '2024-03-01T06', lead: '3', member: '1' }).files;
  expect(gefs.archived).toMatchObject({
    index: 'idx',
    about: 'the GEFS pgrb2s run of 2024-03-01T06 at lead 3, member p01',
  });
  expect(gefs.archived.credit).toContain('NOAA');
  for (const model of ['ifs', 'aifs'])
    expect(list({ model }).files[0].archived).toMatchObject({
      index: 'index',
      credit: expect.stringMatching(/ECMWF.*CC BY 4\.0/),
    });
  expect(indexUrlOf('https://example.org/a.b/c.grib2?t=1', 'index')).toBe('https://example.org/a.b/c.index?t=1');
  expect(indexUrlOf('https://example.org/a.b/c.grib2?t=1', 'idx')).toBe('https://example.org/a.b/c.grib2.idx?t=1');
});

test.each([
  ['hrrr', 'sfc', '2016-08-22T00', range(0, 15)],
  ['hrrr', 'sfc', '2018-07-11T18', range(0, 18)],
  ['hrrr', 'sfc', '2020-12-02T06', range(0, 36)],
  ['hrrr', 'sfc', '2020-12-02T12', range(0, 48)],
  ['hrrr', 'sfc', '2020-12-02T13', range(0, 18)],
  ['hrrr', 'subh', '2024-03-01T00', range(0, 18)],
  ['gfs', 'pgrb2.0p25', '2024-03-01T00', [...range(0, 120), ...range(123, 384, 3)]],
  ['gfs', 'pgrb2.1p00', '2024-03-01T00', range(0, 384, 3)],
  ['gefs', 'pgrb2a', '2024-03-01T00', [...range(0, 240, 3), ...range(246, 840, 6)]],
  ['gefs', 'pgrb2a', '2024-03-01T06', [...range(0, 240, 3), ...range(246, 384, 6)]],
  ['gefs', 'pgrb2a', '2019-03-01T00', range(0, 384, 6)],
  ['gefs', 'pgrb2s', '2024-03-01T00', range(0, 240, 3)],
  ['nbm', 'co', '2024-03-01T00', [...range(1, 36), ...range(39, 192, 3), ...range(198, 264, 6)]],
  ['nbm', 'co', '2024-03-01T01', [...range(1, 36), ...range(38, 191, 3), ...range(197, 263, 6)]],
  ['nbm', 'co', '2024-03-01T05', [...range(1, 36), ...range(37, 190, 3), ...range(193, 259, 6)]],
  ['rap', 'wrfprs', '2024-03-01T00', range(0, 21)],
  ['rap', 'wrfprs', '2024-03-01T21', range(0, 51)],
  ['rrfs', 'prslev', '2026-09-01T03', range(0, 18)],
  ['rrfs', 'prslev', '2026-09-01T18', range(0, 84)],
  ['rtma', 'conus', '2024-03-01T00', []],
  ['ifs', 'oper', '2024-11-12T00', [...range(0, 144, 3), ...range(150, 240, 6)]],
  ['ifs', 'oper', '2024-11-12T12', [...range(0, 144, 3), ...range(150, 360, 6)]],
  ['ifs', 'oper', '2024-11-11T18', range(0, 90, 3)],
  ['ifs', 'wave', '2024-11-12T18', range(0, 144, 3)],
  ['ifs', 'enfo', '2024-03-01T00', [...range(0, 144, 3), ...range(150, 360, 6)]],
  ['ifs', 'enfo', '2024-03-01T06', range(0, 144, 3)],
  ['aifs', 'oper', '2025-03-01T06', range(0, 360, 6)],
])('the leads of %s %s at %s', (model, product, run, leads) => {
  expect(runChoices({ model, product, run }).leads).toEqual(leads);
});

describe('what a front offers', () => {
  test('every product lists a latest run, and no two share a file', () => {
    const names = modelChoices(undefined, NOW).flatMap((model) =>
      model.products.flatMap(({ name }) => list({ model: model.name, product: name }).names),
    );
    expect(names.length).toBeGreaterThan(60);
    expect(new Set(names).size).toBe(names.length);
    expect(names.filter((name) => !/2027061[45]/.test(name) || /[{}]/.test(name))).toEqual([]);
  });

  test('recent runs are those that should be out', () => {
    expect(recentRuns({ model: 'gefs' }, 3, NOW)).toEqual([
      { run: '2027-06-15T06', lastLead: 384 },
      { run: '2027-06-15T00', lastLead: 840 },
      { run: '2027-06-14T18', lastLead: 384 },
    ]);
    expect(recentRuns({ model: 'rtma', product: 'ru' }, 1, NOW)).toEqual([{ run: '2027-06-15T09:45' }]);
  });

  test('typed text is checked', () => {
    expect(checkForecast({ model: 'gefs', run: '2024-03-01T00', lead: '0..6' })).toEqual({
      fileCount: 93,
      warnings: [],
    });
    expect(checkForecast({ model: 'gfs', lead: 'soon' }).error).toMatch(/^"soon" is not a lead/);
    expect(runChoices({ model: 'gefs' }, NOW).membersText).toBe('c00, p01..p30, avg, spr');
    expect(forecastTitle({ model: 'hrrr', product: 'prs', lead: '0..3', mirror: `${MIRROR}?t=1` })).toBe(
      'HRRR prs latest, lead 0..3',
    );
  });
});

describe('a catalogue of the user’s', () => {
  const withOwn = (entries, forecast) => list({ ...forecast, catalogue: { name: 'mine.json', entries } });

  test('changes one product’s path in every era, and leaves the rest', () => {
    const entries = { GFS: { products: { 'pgrb2.0p25': { path: 'gfs.{date}/{hour}/new/f{lead:3}.grib2' } } } };
    expect(withOwn(entries, { model: 'gfs', run: '2021-03-22T00', lead: '121..123' }).urls[0]).toBe(
      'https://noaa-gfs-bdp-pds.s3.amazonaws.com/gfs.20210322/00/new/f123.grib2',
    );
    expect(withOwn(entries, { model: 'gfs', product: '1p00', run: '2024030100' }).names).toEqual([
      'gfs.20240301/00/atmos/gfs.t00z.pgrb2.1p00.f000',
    ]);
    expect(list({ model: 'gfs', run: '2024030100' }).names[0]).toContain('atmos');
  });

  test('adds an era, mirrors and a product', () => {
    const entries = {
      hrrr: {
        mirrors: ['gs://mine', { url: 'https://example.org/?t=1', days: 2 }],
        cases: [{ from: '2027-06-15', path: '{year}/{month}/{day}/{hour}.{product}.{lead}' }],
        products: { Extra: { title: 'Mine' } },
      },
    };
    expect(withOwn(entries, { model: 'hrrr', product: 'extra', run: '2027-06-01T00,2027-06-15T00' }).urls).toEqual([
      'https://storage.googleapis.com/mine/hrrr.20270601/conus/hrrr.t00z.wrfExtraf00.grib2',
      'https://storage.googleapis.com/mine/2027/06/15/00.Extra.0',
      'https://example.org/2027/06/15/00.Extra.0?t=1',
    ]);
  });

  const OWN = { mirrors: MIRROR, path: '{date}{hour}/{member}_{lead:2}.grb', cycles: [0, 12], leads: '0..6..3' };

  test('adds a model', () => {
    const entries = { wrf: { ...OWN, members: 'e01..e02', index: 'none', credit: 'Ours.' } };
    const { names, files } = withOwn(entries, { model: 'wrf', run: '2024-03-01T01..2024-03-01', lead: '1..6' });
    expect(names).toEqual(['e01_03', 'e02_03', 'e01_06', 'e02_06'].map((name) => `2024030112/${name}.grb`));
    expect(files[0].archived).toMatchObject({ index: 'none', credit: 'Ours.' });
  });

  test.each([
    [[], /^mine.json is not an object; write/],
    [{ 'a b': {} }, /^mine.json has a key that is not a name/],
    [
      { wrf: { ...OWN, path: undefined, paths: 'a' } },
      /^mine.json: wrf has "paths", which has no meaning there; use .*path,/,
    ],
    [{ wrf: { ...OWN, cycles: undefined } }, /^mine.json: wrf has no "cycles"; add that, as in/],
    [{ wrf: OWN }, /^mine.json: wrf.path has \{member\}, which has no value .*; add "members"/],
    [
      { wrf: { ...OWN, path: '{hour}/{lead}' } },
      /^mine.json: wrf.path is the same for the wrf run of 2024-03-01T00 .* and /,
    ],
    [
      { gfs: { products: { 'pgrb2.0p50': { path: '{dat}' } } } },
      /^mine.json: gfs.products.pgrb2.0p50.path has \{dat\}.*use \{date\}/,
    ],
    [{ gfs: { path: '{date' } }, /gfs.path has \{date, which stands for nothing/],
    [{ gfs: { path: 'a?token=secret' } }, /^mine.json: gfs.path is not a path under a mirror; put/],
    [
      { gfs: { mirrors: [MIRROR, 'example.org?token=secret'] } },
      /^mine.json: gfs.mirrors\[1\] is not an address; start/,
    ],
    [{ gfs: { mirrors: [] } }, /gfs.mirrors is empty/],
    [{ gfs: { mirrors: [{ days: 2 }] } }, /gfs.mirrors\[0\] has no "url"/],
    [{ gfs: { leads: '6..0' } }, /gfs.leads is not a list of whole numbers; write/],
    [{ gfs: { cycles: '0..24' } }, /gfs.cycles goes too far; use numbers from 0 to 23/],
    [{ gfs: { delay: '4' } }, /gfs.delay is not a number of hours/],
    [{ gfs: { index: 'inv' } }, /gfs.index is not a kind of index/],
    [{ gfs: { members: 'a..b' } }, /gfs.members is not a list of numbered members/],
    [{ gfs: { cases: [{}, { from: 'May' }] } }, /gfs.cases\[1\].from is not a time/],
    [{ gfs: { cases: [{ from: '2025-01-01', until: '2024-01-01' }] } }, /gfs.cases\[0\] holds for no run/],
  ])('is refused with the place and the remedy: %j', (entries, message) => {
    const catalogue = { name: 'mine.json', entries: JSON.parse(JSON.stringify(entries)) };
    const { error } = checkForecast({ model: 'wrf', run: '2024-03-01,2024-03-02', catalogue });
    expect(error).toMatch(message);
    expect(error).not.toContain('secret');
  });

  test.each([
    ['{\n  "a": [1, 2,],\n  "b": "secret"\n}', 'line 2, column 14'],
    ['{\n  "a": "secret"\n  "b": 2\n}', 'line 3, column 3'],
    ['{"a": secret}', 'line 1, column 7'],
    ['{"a": "secret"', 'line 1, column 15'],
    ['', 'line 1, column 1'],
  ])('that is not JSON is refused by line and column: %j', (text, place) => {
    expect(() => parseJson(Buffer.from(text), 'mine.json')).toThrow(
      new RegExp(`^mine.json is not JSON at ${place}; check its commas, quotes and brackets there.$`),
    );
  });

  test.each(['utf8', 'utf16le'])('may be %s with a byte order mark', (encoding) => {
    expect(parseJson(Buffer.from('\ufeff{"a":"°"}', encoding), 'mine.json')).toEqual({ a: '°' });
  });
});
