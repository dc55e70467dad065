import { describe, expect, test } from 'vitest';
import { UsageError } from '../../../src/errors';
import { list, range } from './support.mjs';

const RUN = '2024-03-01T00';

function expectRefusal(forecast, message) {
  expect(() => list(forecast)).toThrow(UsageError);
  expect(() => list(forecast)).toThrow(message);
}

describe('runs', () => {
  const runsOf = (forecast) => list(forecast).files.map(({ archived }) => /run of ([\d:T-]+)/.exec(archived.about)[1]);

  test.each([
    '2024-03-01T06',
    '2024-03-01t06z',
    '2024-03-01T06:00',
    '2024-03-01T06:00:00.000Z',
    '2024-03-01 06:00',
    '2024-3-1 6:00 UTC',
    '2024/03/01 06Z',
    '2024030106',
    '2024030106Z',
    '202403010600',
    '20240301T06',
    '20240301_06',
    '20240301/06',
    '2024-03-01T07:00+01:00',
    '2024-02-29T23:00-07',
  ])('%s', (run) => expect(runsOf({ model: 'gfs', run })).toEqual(['2024-03-01T06']));

  test.each([
    ['2024-03-01', '03-01T00'],
    ['2024-03-01T01..2024-03-01T13', '03-01T06 03-01T12'],
    ['2024-02-29T18 .. 2024-03-01', '02-29T18 03-01T00 03-01T06 03-01T12 03-01T18'],
    ['2024-02-29T18..2024-03-01T00', '02-29T18 03-01T00'],
    ['2024030212, 2024030100..2024030106,2024030106', '03-01T00 03-01T06 03-02T12'],
  ])('%s', (run, runs) => expect(runsOf({ model: 'gfs', run })).toEqual(runs.split(' ').map((own) => `2024-${own}`)));

  test('a day of 15 minutes', () => {
    const runs = runsOf({ model: 'rtma', product: 'ru', run: '20240301..20240301' });
    expect([runs.length, runs[1], runs.at(-1)]).toEqual([96, '2024-03-01T00:15', '2024-03-01T23:45']);
  });

  // The clock shows 10:20 on 15 June.
  test.each([
    [{ model: 'hrrr' }, '15T09'],
    [{ model: 'hrrr', lead: 'all' }, '15T09'],
    [{ model: 'hrrr', lead: '0..18' }, '15T09'],
    [{ model: 'hrrr', lead: '0..19' }, '15T06'],
    [{ model: 'hrrr', lead: '1,24' }, '15T06'],
    [{ model: 'hrrr', lead: '30..99' }, '15T06'],
    [{ model: 'nbm', lead: '1..264' }, '15T08'],
    [{ model: 'nbm', lead: '39' }, '15T06'],
    [{ model: 'nbm', lead: '38..39' }, '15T07'],
    [{ model: 'gefs', lead: '840', member: '0' }, '14T00'],
    [{ model: 'ifs', run: 'LATEST' }, '15T00'],
    [{ model: 'gfs', run: '2027-06-15..latest' }, '15T00 15T06'],
  ])('by the clock, the latest of %j is %s', (forecast, runs) => {
    expect([...new Set(runsOf(forecast))]).toEqual(runs.split(' ').map((own) => `2027-06-${own}`));
  });

  test.each([
    [
      '2024-03-01T05',
      'GFS has no run at 2024-03-01T05: it runs at 00, 06, 12, 18 UTC; choose one of those, such as 2024-03-01T00.',
    ],
    ['2024-03-01T06:30', 'no run at 2024-03-01T06:30'],
    ['2024-03-01T01..2024-03-01T05', 'no run in 2024-03-01T01..2024-03-01T05'],
    ['2024-03-02..2024-03-01', 'end before they start'],
    ['2024-03-01..', 'is not a range of runs'],
    ['1900-01-01..9999-01-01', 'more than 100,000 files'],
    ...['2024-02-30', '2024-03-01T24', '2024-03-01T05:60', '2024-03-01-06', '03/01/2024', '202403011', 'now'].map(
      (run) => [run, `"${run}" is not a run`],
    ),
  ])('%s is refused', (run, message) => expectRefusal({ model: 'gfs', run }, message));

  test('one before the archive starts is tried, with a warning', () => {
    const { names, warnings } = list({ model: 'gfs', run: '2019-01-01T00' });
    expect([names.length, warnings]).toEqual([1, [expect.stringContaining('starts at about 2021-01-01')]]);
  });
});

describe('leads', () => {
  const leadsOf = ({ files }) => files.map(({ archived }) => Number(/lead (\d+)/.exec(archived.about)[1]));

  test.each([
    [undefined, [0]],
    ['f006, 3h,6', [3, 6]],
    ['118..127', [118, 119, 120, 123, 126]],
    ['0..48..12,1', [0, 1, 12, 24, 36, 48]],
    ['all', [...range(0, 120), ...range(123, 384, 3)]],
  ])('%s', (lead, leads) => {
    const listed = list({ model: 'gfs', run: RUN, lead });
    expect([leadsOf(listed), listed.lacks, listed.warnings]).toEqual([leads, [], []]);
  });

  test('those that only some runs have are named', () => {
    const listed = list({ model: 'hrrr', run: `${RUN}..2024-03-01T02`, lead: '18..21,48' });
    expect(leadsOf(listed)).toEqual([18, 19, 20, 21, 48, 18, 18]);
    expect(listed.lacks).toEqual([
      'The HRRR runs of 2024-03-01T01, 2024-03-01T02 have no lead 19..21,48, which other runs have.',
    ]);
    expect(list({ model: 'hrrr', run: `${RUN}..2024-03-01T01`, lead: 'all' })).toMatchObject({
      names: { length: 49 + 19 },
      lacks: [],
    });
  });

  test('a range past the end of a run is named: as a lack where another cycle has it', () => {
    expect(list({ model: 'hrrr', run: '2024-03-01T01', lead: '0..48' }).lacks).toEqual([
      'The HRRR run of 2024-03-01T01 has no lead past 18; other cycles go further.',
    ]);
    expect(list({ model: 'hrrr', run: RUN, lead: '0..999' })).toMatchObject({
      lacks: [],
      warnings: ['The HRRR run of 2024-03-01T00 has no lead past 48.'],
    });
    expect(list({ model: 'gfs', run: RUN, lead: '0,121..122' }).lacks).toEqual([expect.stringContaining('121..122')]);
  });

  test('one that the catalogue lacks is tried when asked for singly', () => {
    const listed = list({ model: 'gfs', run: RUN, lead: '121' });
    expect([leadsOf(listed), listed.lacks]).toEqual([[121], []]);
    expect(listed.warnings).toEqual([expect.stringContaining('lists 0..120,123..384..3; it is tried all the same')]);
  });

  test.each([
    ['gfs', '400..500', 'no lead in 400..500; choose from 0..120,123..384..3.'],
    ['rtma', '1', 'RTMA is an analysis'],
    ...['-1', '1.5', '6..0', '0-6', '0..6..0', '1e3', '1 2', '0..9999999'].map((lead) => [
      'gfs',
      lead,
      'is not a lead',
    ]),
  ])('%s %s is refused', (model, lead, message) => expectRefusal({ model, run: RUN, lead }, message));
});

describe('members', () => {
  const perturbed = (count) => range(1, count).map((number) => `p${String(number).padStart(2, '0')}`);
  const membersOf = ({ names }) => names.map((name) => /\/ge(\w+)\./.exec(name)[1]);

  test.each([
    [undefined, ['c00', ...perturbed(30)]],
    ['all,avg', ['c00', ...perturbed(30), 'avg']],
    ['0..2', ['c00', 'p01', 'p02']],
    ['c00..p02', ['c00', 'p01', 'p02']],
    ['P03,p1,gep02,03,control', ['c00', 'p01', 'p02', 'p03']],
    ['mean,gespr', ['avg', 'spr']],
  ])('%s', (member, members) => {
    const listed = list({ model: 'gefs', run: RUN, member });
    expect([membersOf(listed), listed.lacks]).toEqual([members, []]);
    expect(listed.files.filter(({ archived }) => archived.members)).toEqual([]);
  });

  test('those that a run lacks are named', () => {
    const listed = list({ model: 'gefs', run: '2020-09-23T06,2020-09-23T12', member: '20..22' });
    expect(membersOf(listed)).toEqual(['p20', 'p20', 'p21', 'p22']);
    expect(listed.lacks).toEqual([expect.stringContaining('run of 2020-09-23T06 has no member 21,22')]);
  });

  test('a file with more than those asked for says which are', () => {
    const of = (model, member) =>
      list({ model, product: 'enfo', run: '2025-08-01T00', member }).files.map(({ archived }) => archived.members);
    expect(of('ifs', '0,2..3')).toEqual([[0, 2, 3]]);
    expect(of('ifs', 'all')).toEqual([undefined]);
    expect(of('aifs', 'cf')).toEqual([undefined]);
    expect(of('aifs', '0..1')).toEqual([undefined, [0, 1]]);
  });

  test('the control of IFS is said to have moved', () => {
    const forecast = { model: 'ifs', product: 'enfo', run: '2026-05-12T06' };
    expect(list(forecast).warnings).toEqual([expect.stringContaining('the control is the product oper')]);
    expectRefusal({ ...forecast, member: '0' }, 'the control is the product oper; choose from 1..50 or all.');
  });

  test.each([
    [{ model: 'gfs', member: '1' }, 'GFS has no members'],
    [{ model: 'gefs', member: '31' }, 'no member "31"; choose from c00, p01..p30, avg, spr or all.'],
    [{ model: 'gefs', member: 'c01' }, 'no member "c01"'],
    [{ model: 'gefs', product: 'pgrb2b', member: 'avg' }, 'no member "avg"'],
    [{ model: 'gefs', run: '2024-01-01..2024-03-01', lead: 'all' }, 'more than 100,000 files'],
    [{ model: 'icon' }, 'There is no model "icon"; choose from hrrr, gfs,'],
    [{ model: 'constructor' }, 'There is no model'],
    [{ model: 'hrrr', product: 'surface' }, 'HRRR has no product "surface"; choose from sfc, prs,'],
  ])('%j is refused', (forecast, message) => expectRefusal({ run: RUN, ...forecast }, message));
});
