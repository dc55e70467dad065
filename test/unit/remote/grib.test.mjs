import { readFileSync, utimesSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { octets } from '../../../scripts/lib/writeGrib.mjs';
import { describe as describeDataset } from '../../../src/engine/describe';
import { OpenFiles } from '../../../src/engine/openFiles';
import { Work } from '../../../src/io/work';
import { TooMuchToFetchError } from '../../../src/remote/faults';
import { startNginx } from '../../support/nginx.mjs';
import { fixture, folder } from '../support.mjs';
import { csvOf, ecmwfFile, FIELDS, GRID, noaaFile, publish, RUN } from './forecastFiles.mjs';
import { newFolder } from './network.mjs';

const field = (words) => FIELDS.find((own) => own.words.startsWith(words));

let nginx;
beforeAll(async () => {
  nginx = await startNginx(folder, {
    server: `location ~ ^/refusing/.*grib2$ { return 403; }
      location ~ ^/later/.*f02.grib2$ { return 403; }`,
  });
});
afterAll(() => nginx.stop());
beforeEach(() => nginx.requests());

const local = (name) => ({ path: join(folder, name), name: basename(name) });
const remote = (name) => ({ path: `${nginx.url}/${name}`, name: basename(name) });
const archived = (name, roots, more) => ({
  ...remote(`${roots[0]}/${name}`),
  archived: {
    urls: roots.map((root) => `${nginx.url}/${root}/${name}`),
    index: 'idx',
    about: `the run ${name}`,
    credit: 'NOAA',
    ...more,
  },
});

/** The remote pick, which must be the local one. */
async function expectSame(names, options, settings) {
  const [got, wanted] = [await csvOf(names.map(remote), options, settings), await csvOf(names.map(local), options)];
  expect(got.text).toBe(wanted.text);
  return { ...got, warnings: got.warnings.filter((warning) => !wanted.warnings.includes(warning)) };
}

describe('with an index', () => {
  const names = [1, 2, 3].map((hour) => `plain/f0${hour}.grib2`);
  const files = [1, 2, 3].map((hour) => noaaFile(FIELDS, { hour }));
  beforeAll(() => names.forEach((name, index) => publish(name, files[index])));

  test.each([
    [{ search: ':(TMP|DPT):2 m' }, ['TMP:2', 'DPT:2']],
    [{ variables: ['t2m', 'prmsl'] }, ['TMP:2', 'PRMSL']],
    [{ variables: ['t'], select: ['isobaricInhPa=850'] }, ['TMP:850']],
    [{ variables: ['t_surface', 'blh'] }, ['TMP:surface', 'HPBL']],
    [{ variables: ['u10'], wind: true }, ['UGRD', 'VGRD']],
    [{ variables: ['t2m'], elevation: 'z' }, ['TMP:2', 'HGT:surface']],
    [{ variables: ['t2m'], derive: ['rh'] }, ['TMP:2', 'DPT:2']],
    [{ variables: ['t'], pressure: [600] }, ['TMP:500', 'TMP:850']],
    [{ variables: ['tp'], deaccumulate: true }, ['APCP']],
    [{}, FIELDS.map(({ words }) => words)],
  ])('%j gives the local table from the messages that it needs', async (options, needed) => {
    const { warnings, needs } = await expectSame(names, options);
    const bytes = files
      .flatMap(({ sizes }) => needed.map((words) => sizes[field(words).words]))
      .reduce((a, b) => a + b);
    const fetched = (await nginx.requests()).bytes;
    expect(warnings).toEqual([]);
    expect(fetched / bytes).toBeGreaterThanOrEqual(1);
    expect(fetched / bytes).toBeLessThan(1.1);
    expect(needs.map((need) => [need.bytes + need.cachedBytes, need.files])).toEqual([[bytes, 3]]);
  });

  test('the values are those that were written', async () => {
    const { column } = await csvOf(names.map(remote), { variables: ['t2m'] });
    expect(column('t2m').toSorted()).toEqual([281, 282, 282, 283, 283, 284]);
  });

  test('a selection of times leaves other files unread, and neighbours come in one request', async () => {
    await expectSame(names, { search: ':(TMP|DPT):2 m', select: ['step=2'] });
    const large = (await nginx.requests()).list.filter(({ bytes }) => bytes > 10_000);
    expect(large.map(({ path }) => path)).toEqual(['/plain/f02.grib2']);
  });

  test('a file is described without its values, as the local one is', async () => {
    const [got, wanted] = await Promise.all(
      [remote, local].map(async (refOf) => {
        const work = new Work();
        const { datasets } = await new OpenFiles(folder).open(
          { grids: [refOf(names[0])], network: { cache: newFolder() } },
          work,
        );
        return describeDataset(datasets[0], [], work);
      }),
    );
    expect(got).toEqual(wanted);
    expect((await nginx.requests()).bytes).toBeLessThan(8000);
  });

  test('local and remote files are picked together', async () => {
    const mixed = await csvOf([local(names[0]), remote(names[1]), local(names[2])]);
    expect(mixed.text).toBe((await csvOf(names.map(local))).text);
  });

  test('a repeated pick fetches nothing again, and works offline', async () => {
    const network = { cache: newFolder() };
    const options = { variables: ['t2m', 'prmsl'] };
    const { text } = await csvOf(names.map(remote), options, { network });
    await nginx.requests();
    expect((await csvOf(names.map(remote), options, { network })).text).toBe(text);
    expect((await nginx.requests()).list.filter(({ status, bytes }) => status < 400 && bytes > 1)).toEqual([]);
    expect((await csvOf(names.map(remote), options, { network: { ...network, offline: true } })).text).toBe(text);
    await expect(
      csvOf(names.map(remote), { variables: ['d2m'] }, { network: { ...network, offline: true } }),
    ).rejects.toThrow(/cache/);
    expect((await nginx.requests()).list).toEqual([]);
  });

  test('a pick over the limit is refused before it fetches values', async () => {
    await expect(csvOf(names.map(remote), {}, { mostFetchedBytes: 100_000 })).rejects.toThrow(TooMuchToFetchError);
    expect((await nginx.requests()).bytes).toBeLessThan(20_000);
  });

  test('nothing is fetched for a request without the network’s settings', async () => {
    await expect(csvOf([remote(names[0])], {}, { network: null })).rejects.toThrow(/only when you name it/);
    expect((await nginx.requests()).list).toEqual([]);
  });

  test('two fields of one message are fetched once', async () => {
    const file = noaaFile([field('TMP:2'), [field('UGRD'), field('VGRD')], field('PRMSL')]);
    publish('pair.grib2', file);
    expect((await expectSame(['pair.grib2'], { variables: ['v10'] })).column('v10')).toEqual([5, 6]);
    await nginx.requests();
    expect((await expectSame(['pair.grib2'], { variables: ['u10', 'v10'] })).warnings).toEqual([]);
    expect((await nginx.requests()).bytes).toBeLessThan(1.1 * file.sizes['UGRD:10 m above ground']);
  });

  test('a last message that is far longer than the others is whole', async () => {
    const grid = { ...GRID, step: 0.01, columns: 1200, rows: 1000 };
    const [small, large] = [noaaFile([field('TMP:2')]), noaaFile([field('PRMSL')], { grid })];
    const index = small.index + large.index.replace('1:0:', `2:${small.bytes.length}:`);
    publish('long.grib2', { bytes: Buffer.concat([small.bytes, large.bytes]), index });
    expect((await expectSame(['long.grib2'], { variables: ['prmsl'] })).warnings).toEqual([]);
  });
});

describe('what an index does not tell', () => {
  /** Section 4 of a temperature at 2 m, from its template's number on. */
  const product = (template, process, ...tail) =>
    octets(
      [2, template],
      [1, 0],
      [1, 0],
      [1, process],
      [2, null],
      [3, 0],
      [1, 1],
      [4, 1],
      [1, 103],
      [1, 0],
      [4, 2],
      [6, null],
      ...tail,
    );
  const t2m = field('TMP:2');

  test('an error that is listed as the quantity itself keeps its own name', async () => {
    publish('error.grib2', noaaFile([field('DPT'), { ...t2m, product: product(0, 7) }]));
    const { text, warnings } = await expectSame(['error.grib2'], { search: ':TMP:' });
    expect([text.includes('t2m_error'), warnings]).toEqual([true, []]);
    await expect(csvOf([remote('error.grib2')], { variables: ['t2m'] })).resolves.toHaveProperty('text', text);
  });

  test('two lines that are the same are told apart', async () => {
    publish('twins.grib2', noaaFile([field('DPT'), t2m, { ...t2m, base: 1, product: product(0, 7) }]));
    expect((await expectSame(['twins.grib2'], { variables: ['t2m_error'] })).column('t2m_error')).toEqual([2, 3]);
  });

  test('members, means and spreads', async () => {
    const member = (type, number, details) => ({
      ...t2m,
      base: 280 + number,
      details,
      product: product(1, 4, [1, type], [1, number], [1, 30]),
    });
    const derived = (code, details) => ({ ...t2m, base: code, details, product: product(2, 4, [1, code], [1, 30]) });
    publish(
      'members.grib2',
      noaaFile([
        member(1, 0, 'ENS=low-res ctl'),
        member(3, 1, 'ENS=+1'),
        member(3, 2, 'ENS=+2'),
        derived(0, 'ens mean'),
        derived(2, 'ens std dev:'),
      ]),
    );
    expect((await expectSame(['members.grib2'], { variables: ['t2m'], select: ['number=2'] })).column('t2m')).toEqual([
      283, 284,
    ]);
    expect((await expectSame(['members.grib2'], {})).warnings).toEqual([]);
  });

  test('words that the tables lack are searched as the index has them', async () => {
    const nameless = {
      words: 'var discipline=0 center=7 local_table=1 parmcat=16 parm=251:surface',
      parameter: [0, 16, 251],
      level: [1, 0],
      base: 7,
    };
    const unknown = { words: 'NEWWORD:some new level', parameter: [0, 0, 2], level: [1, 0], base: 300 };
    publish('words.grib2', noaaFile([t2m, nameless, unknown]));
    expect((await csvOf([remote('words.grib2')], { search: 'parm=251' })).column('param_0_16_251')).toEqual([8, 9]);
    expect((await csvOf([remote('words.grib2')], { search: ':NEWWORD:' })).column('pt')).toEqual([301, 302]);
    expect((await expectSame(['words.grib2'], {})).warnings).toEqual([]);
  });

  test('a file of a forecast that is on another grid is read on its own', async () => {
    const grids = [GRID, { ...GRID, west: -5 }, { ...GRID, west: -8 }];
    const names = grids.map((grid, index) =>
      basename(publish(`moving/f0${index}.grib2`, noaaFile(FIELDS, { hour: index + 1, grid }))),
    );
    const { column } = await csvOf(
      names.map((name) => archived(name, ['moving'])),
      { variables: ['t2m'] },
    );
    expect(column('t2m').toSorted()).toEqual([281, 282, 282.5, 283.5, 283.8, 284.8]);
  });

  test('the window of ECMWF’s extremes, which changes with the step', async () => {
    const names = [
      [90, 1],
      [93, 3],
      [150, 6],
    ].map(([hour, window]) => {
      const gust = {
        base: 10,
        parameter: [0, 2, 22],
        level: [103, 10],
        window,
        statistic: 2,
        keys: { levtype: 'sfc', param: '10fg' },
      };
      const [name, file] = [
        `20240301000000-${hour}h-gusts`,
        ecmwfFile([gust, { ...t2m, keys: { levtype: 'sfc', param: '2t' } }], { hour }),
      ];
      return basename(publish(`${name}.grib2`, file, `${name}.index`));
    });
    const got = await expectSame(names, { search: 'GUST', select: ['window=1,3'] });
    expect([got.text.split('\n').length - 2, got.warnings]).toEqual([4, []]);
  });

  test('ECMWF’s words find fields in a lone file without an index', async () => {
    publish('lone.grib2', { bytes: ecmwfFile([field('TMP:850'), t2m, field('UGRD')]).bytes });
    const { column } = await csvOf([remote('lone.grib2')], { search: ':(2t|10u|t:850:pl):' });
    expect(['t', 't2m', 'u10'].map((name) => column(name)[0])).toEqual([271, 281, 4]);
  });

  test('ECMWF’s index serves names, levels and its own words, also in a file that lacks one', async () => {
    const fields = [
      { ...field('TMP:850'), keys: { levtype: 'pl', levelist: '850', param: 't' } },
      { ...t2m, keys: { levtype: 'sfc', param: '2t' } },
      { ...field('TMP:500'), keys: { levtype: 'pl', levelist: '500', param: 't' } },
      { ...field('APCP'), parameter: [0, 1, 193], keys: { levtype: 'sfc', param: 'tp' } },
    ];
    const names = [3, 6, 9].map((hour) => {
      const [name, file] = [`20240301000000-${hour}h-oper-fc`, ecmwfFile(fields, { hour })];
      return basename(publish(`${name}.grib2`, hour === 9 ? { bytes: file.bytes } : file, `${name}.index`));
    });
    expect((await expectSame(names, {})).warnings).toEqual([]);
    await expectSame(names, { variables: ['tp'], deaccumulate: true });
    expect((await csvOf(names.map(remote), { search: ':2t:' })).column('t2m').toSorted()).toEqual([
      283, 284, 286, 287, 289, 290,
    ]);
    await nginx.requests();
    expect((await csvOf([remote(names[0])], { search: ':t:850:' })).column('t')).toEqual([273, 274]);
    expect((await nginx.requests()).bytes).toBeLessThan(40_000);
  });
});

describe('an index that is out of date', () => {
  const swapped = (one, other) =>
    FIELDS.map((own) => (own === field(one) ? field(other) : own === field(other) ? field(one) : own));
  const { bytes, index } = noaaFile();

  test.each([
    ['has other offsets', noaaFile(FIELDS, { grid: { ...GRID, rows: 149 } }).index],
    ['has offsets past the end', noaaFile(FIELDS, { grid: { ...GRID, rows: 1500 } }).index],
    ['has another parameter at the same offset', noaaFile(swapped('TMP:2', 'DPT:2')).index],
    ['has another level at the same offset', noaaFile(swapped('TMP:2', 'TMP:850')).index],
    ['is of another run', noaaFile(FIELDS, { time: RUN - 864e5 }).index],
    ['is of another lead', noaaFile(FIELDS, { hour: 2 }).index],
    ['ends early', noaaFile(FIELDS.slice(0, 6)).index],
  ])('and %s is passed over', async (what, stale) => {
    const name = `${what.replaceAll(' ', '-')}.grib2`;
    publish(`stale/${name}`, { bytes, index: stale });
    const { text } = await csvOf([local(`stale/${name}`)], { variables: ['t2m'] });
    for (const ref of [remote(`stale/${name}`), archived(name, ['stale'])]) {
      const got = await csvOf([ref], { variables: ['t2m'] });
      expect([got.text, got.isComplete]).toEqual([text, true]);
      expect(got.warnings).toEqual([expect.stringMatching(/^The index of .* is out of date/)]);
    }
  });

  test.each([
    ['none', undefined],
    ['a web page', '<!DOCTYPE html><html>Not found</html>'],
    [
      'a part of one',
      index
        .split('\n')
        .filter((line) => !line.includes('TMP:2'))
        .join('\n'),
    ],
  ])('where it is %s, the messages are walked', async (what, text) => {
    const name = `${what.replaceAll(' ', '-')}.grib2`;
    publish(name, { bytes, index: text });
    await expectSame([name], { variables: ['t2m', 'd2m', 'u10', 'v10', 'prmsl'] });
    expect((await nginx.requests()).bytes).toBeLessThan(0.5 * bytes.length);
  });

  test('is passed over offline too', async () => {
    publish('offline.grib2', { bytes, index: noaaFile(FIELDS, { hour: 2 }).index });
    const [cache, options] = [newFolder(), { variables: ['t2m'] }];
    for (const offline of [false, true, true])
      expect((await csvOf([remote('offline.grib2')], options, { network: { cache, offline } })).column('t2m')).toEqual([
        281, 282,
      ]);
  });

  test('a second pick of files that are still open sees a new version', async () => {
    const settings = { network: { cache: newFolder() }, files: new OpenFiles(folder) };
    for (const shift of [0, 10]) {
      utimesSync(publish('renewed.grib2', noaaFile(FIELDS, { shift })), 1e9 + shift, 1e9 + shift);
      expect((await csvOf([remote('renewed.grib2')], { variables: ['t2m'] }, settings)).column('t2m')).toEqual([
        281 + shift,
        282 + shift,
      ]);
    }
  });

  test('a cut file keeps its whole messages, and says so', async () => {
    publish('cut.grib2', { bytes: bytes.subarray(0, -1000), index });
    const got = await csvOf([remote('cut.grib2')]);
    expect([got.text, got.isComplete]).toEqual([(await csvOf([local('cut.grib2')])).text, false]);
    expect(got.warnings).toContainEqual(expect.stringContaining('cut.grib2 is cut off'));
  });

  test('a file that is replaced after the plan gives only its new values', async () => {
    publish('replaced.grib2', { bytes, index });
    const onNeed = () => utimesSync(publish('replaced.grib2', noaaFile(FIELDS, { shift: 10 })), 1e9, 1e9);
    const { column } = await csvOf([remote('replaced.grib2')], { variables: ['gh', 't2m'] }, { onNeed });
    expect([column('gh'), column('t2m')]).toEqual([
      [5511, 5512],
      [291, 292],
    ]);
  });
});

test.each(['simple.grib1', 'ncep-221.grib1', 'conus-wind.grib2'])('%s is walked to the local table', async (name) => {
  publish(name, { bytes: readFileSync(fixture(`grib/${name}`)) });
  expect((await expectSame([name], { maxDistance: 0 })).warnings).toEqual([]);
});

describe('the files of a forecast', () => {
  const hours = Array.from({ length: 12 }, (_, index) => index + 1);
  /** `fileAt` may give another file for an hour than the sound one. */
  const forecast = (root, fileAt = () => undefined, holds = () => undefined) =>
    hours.map((hour) => {
      const own = { grid: { ...GRID, columns: 101, rows: 51 }, hour };
      publish(`${root}/f${hour}.grib2`, { ...noaaFile(FIELDS, own), ...fileAt(hour, own) });
      return archived(`f${hour}.grib2`, [root], { holds: holds(hour) });
    });
  const atFirstStation = ({ column }, name) => column(name).filter((_, row) => row % 2 === 0);
  const OPTIONS = { variables: ['d2m'] };

  test('an index that ends before the wanted field costs no hour', async () => {
    const refs = forecast('short', (hour, own) => hour === 5 && { index: noaaFile(FIELDS.slice(0, 3), own).index });
    expect(atFirstStation(await csvOf(refs, OPTIONS), 'd2m')).toEqual(hours.map((hour) => 275 + hour));
  });

  test('may all have indexes that are out of date', async () => {
    const refs = forecast('allStale', (hour, own) => hour > 1 && { index: noaaFile(FIELDS.toReversed(), own).index });
    const got = await csvOf(refs, OPTIONS);
    expect([atFirstStation(got, 'd2m'), got.isComplete]).toEqual([hours.map((hour) => 275 + hour), true]);
  });

  test('one that lacks the variable, and one of another run, are named', async () => {
    const fileAt = (hour, own) =>
      hour === 3 ? noaaFile(FIELDS.slice(0, 3), own) : hour === 7 && noaaFile(FIELDS, { ...own, time: RUN + 36e5 });
    const got = await csvOf(
      forecast('odd', fileAt, (lead) => ({ run: RUN / 1000, lead })),
      OPTIONS,
    );
    expect(got.warnings).toEqual([
      expect.stringMatching(/^f7.grib2 should be the run f7.grib2, but holds other times/),
      expect.stringMatching(/^There is no d2m in the run f3.grib2/),
    ]);
  });

  test('one that lacks the selected level is named', async () => {
    const refs = forecast('level', (hour, own) => hour === 2 && noaaFile(FIELDS.slice(2), own));
    const { warnings } = await csvOf(refs, { variables: ['t'], select: ['isobaricInhPa=500'] });
    expect(warnings).toEqual([expect.stringMatching(/^There is no t in the run f2.grib2/)]);
  });

  test('members that a shared file lacks are named', async () => {
    const refs = forecast('members', undefined, (lead) => ({ run: RUN / 1000, lead, members: [0, 1, 2] }));
    const got = await csvOf(refs.slice(0, 1), OPTIONS);
    expect(got.warnings).toEqual([expect.stringContaining('lacks the members 1, 2')]);
  });

  test('some of those that were picked are picked offline', async () => {
    const [refs, cache] = [forecast('some'), newFolder()];
    await csvOf(refs, OPTIONS, { network: { cache } });
    const network = { cache, offline: true };
    const got = await csvOf(refs.slice(3, 5), OPTIONS, { network });
    expect([atFirstStation(got, 'd2m'), got.warnings]).toEqual([[279, 280], []]);
    expect((await csvOf(refs.slice(3, 5), { search: ':(DPT|HPBL):' }, { network })).isComplete).toBe(false);
  });
});

describe('mirrors', () => {
  const names = ['f01.grib2', 'f02.grib2'];
  const options = { variables: ['t2m'] };
  beforeAll(() => {
    for (const [index, name] of names.entries()) {
      // This one's messages lie elsewhere, so another mirror's index would not do.
      publish(`good/${name}`, noaaFile(FIELDS.slice(2), { hour: index + 1 }));
      for (const root of ['refusing', 'later']) publish(`${root}/${name}`, noaaFile(FIELDS, { hour: index + 1 }));
      publish(`bare/${name}`, { bytes: noaaFile(FIELDS, { hour: index + 1 }).bytes });
    }
  });

  test.each(['empty', 'refusing', 'later', 'bare'])('one that is %s gives way to the next', async (root) => {
    const got = await csvOf(
      names.map((name) => archived(name, [root, 'good'])),
      options,
    );
    expect([got.column('t2m').toSorted(), got.warnings]).toEqual([[281, 282, 282, 283], []]);
    expect((await nginx.requests()).list.map(({ path }) => path)).toContain('/good/f02.grib2.idx');
  });

  test('a later one is not asked while the first serves', async () => {
    await csvOf(
      names.map((name) => archived(name, ['good', 'later'])),
      options,
    );
    expect((await nginx.requests()).list.filter(({ path }) => !path.startsWith('/good/'))).toEqual([]);
  });

  test('a missing run is named, and the rest are kept', async () => {
    const got = await csvOf(
      ['f00.grib2', ...names].map((name) => archived(name, ['empty', 'good'])),
      options,
    );
    expect([got.column('t2m').length, got.isComplete]).toEqual([4, false]);
    expect(got.warnings).toEqual([
      expect.stringContaining(`The run f00.grib2 is missing: there is no ${nginx.url}/empty/f00.grib2`),
    ]);
  });

  test('many that are missing are named together', async () => {
    const absent = [
      [0, 1],
      [0, 2],
      [0, 3],
      [6, 1],
    ].map(([run, lead]) => archived(`no${run}-${lead}`, ['empty'], { about: `the run of T${run} at lead ${lead}` }));
    expect((await csvOf([...absent, archived(names[0], ['good'])], options)).warnings).toEqual([
      expect.stringMatching(/^The run of T0 at lead 1 is missing/),
      '3 more files are missing, of the run of T0 (lead 2, lead 3); the run of T6 (lead 1).',
    ]);
  });

  test('a file that no mirror gives is named, and not taken for missing', async () => {
    const got = await csvOf(
      names.map((name) => archived(name, ['later', 'empty'])),
      options,
    );
    expect([got.column('t2m'), got.isComplete]).toEqual([[281, 282], false]);
    expect(got.warnings).toEqual([expect.stringMatching(/f02.grib2.*403/)]);
  });
});
