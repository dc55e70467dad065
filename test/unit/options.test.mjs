import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findProgram, ROOT } from '../../scripts/lib/tools.mjs';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { parseArguments } from '../../src/cli/arguments';
import { ARCHIVE_NAME, COMPRESSIONS, GRID_EXTENSIONS, GRID_NAME, hasGridName } from '../../src/io/gridNames';
import { withChanges } from '../../src/options/changes';
import { checkOptions } from '../../src/options/check';
import { wordsOf } from '../../src/options/commandLine';
import { choicesOf, isOffered } from '../../src/options/offers';
import { OPTIONS, PICK_OPTIONS } from '../../src/options/options';
import { buttonFor, inInterfaceWords, withFlags } from '../../src/options/remedy';
import { firstLayout } from '../../src/options/suggestions';
import { seeded, write } from './support.mjs';

const EXAMPLES = {
  switch: true,
  text: '-a b',
  column: 'z',
  number: -1.5,
  texts: ['a', 'b'],
  numbers: [-9, 2],
  repeated: ['a=1,2', 'b'],
};

test.each(Object.entries(OPTIONS))('%s is read back as a copied command writes it', (name, declaration) => {
  const value = EXAMPLES[declaration.type];
  expect(parseArguments(wordsOf(declaration, value), OPTIONS, 'pick')).toEqual({
    positionals: [],
    options: { [name]: value },
  });
});

test.each([
  [{ missing: [-999, -3] }, 'with --missing=-999,-3', ' as missing values', { missing: [0, -999, -3] }],
  [{ surface: 'valid' }, 'with --surface valid', '', { surface: 'valid' }],
  [{ wind: true }, 'with --wind', ' with the wind option', { wind: true }],
  [
    { latitudeColumn: null, longitudeColumn: null },
    'with --lat-column and --lon-column',
    ' with “Position columns” in the options',
  ],
])('each front words the remedy %j, and leaves a file’s name alone', (remedy, flags, words, changes) => {
  const advice = { message: 'a with --wind.nc is odd; mend it.', remedy };
  expect(withFlags(advice)).toBe(`a with --wind.nc is odd; mend it ${flags}.`);
  expect(inInterfaceWords(advice)).toBe(`a with --wind.nc is odd; mend it${words}.`);
  expect(buttonFor(remedy, { missing: [0] })?.changes).toEqual(changes);
});

test('no run of clicks in the form leads to options that the pick refuses', () => {
  const traits = {
    files: new Proxy(
      { memberCount: 5, vertical: { height: true, pressure: true, aboveGround: true, derive: true } },
      { get: (own, name) => own[name] ?? true },
    ),
    stations: { columns: ['when', 'z'], timeColumns: ['when'], numberColumns: ['z'], unorderedColumns: ['when'] },
  };
  const typed = {
    variables: ['t'],
    k: 3,
    height: [80],
    pressure: [600],
    timezone: 'Asia/Tokyo',
    aggregate: ['t:max'],
    observed: ['t=z'],
  };
  const random = seeded(1);
  const oneOf = (items) => items[Math.floor(random() * items.length)];
  const reached = new Set();
  for (let click = 0, options = {}; click < 6000; click++) {
    const name = oneOf(Object.keys(PICK_OPTIONS).filter((own) => isOffered(own, options, traits)));
    const { type } = PICK_OPTIONS[name];
    const choice = type === 'switch' || oneOf(choicesOf(name, options, traits) ?? []);
    const value = random() < 0.4 ? undefined : (typed[name] ?? (type === 'texts' ? choice?.split(',') : choice));
    options = withChanges(options, { [name]: value });
    expect(options[name]).toEqual(value);
    checkOptions(options);
    reached.add(options.layout).add(value && name);
  }
  expect([...reached]).toEqual(expect.arrayContaining(['scores', 'stations', 'restart', 'dateOrder', 'pressure']));
});

test.each([
  [undefined, {}, { layout: 'flat' }],
  [{ layout: 'long' }, { hasSplitRows: true }, { layout: 'long' }],
  [{ layout: 'scores' }, { hasSplitRows: true }, { layout: 'flat', timeline: true }],
  [{}, { hasSplitRows: true, hasRepeatedTimes: true }, { layout: 'flat' }],
  [{}, { sharedLevels: 137 }, {}],
])('after the pick %j, files with %j open with %j', (last, files, options) =>
  expect(firstLayout(last, files)).toEqual(options),
);

test('the manifest offers the files that the source takes for grids', () => {
  const { customEditors, menus } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).contributes;
  expect(customEditors[0].selector.map(({ filenamePattern }) => filenamePattern)).toEqual([
    ...GRID_EXTENSIONS.map((extension) => `*.${extension}`),
    `*.{${GRID_EXTENSIONS}}.{${COMPRESSIONS}}`,
  ]);
  expect(menus['explorer/context'][0].when).toContain(`/${GRID_NAME.source}|${ARCHIVE_NAME.source}|`);
  // An entry too many in a menu does no harm, so the menu is wider.
  const offered = new RegExp(/\/(.*)\/i$/.exec(menus['explorer/context'][0].when)[1], 'i');
  expect(['x.f003_subset', 'nam.f0120', 'm.f6', 'geo_em', 'a.txt'].filter((name) => !offered.test(name))).toEqual([
    'a.txt',
  ]);
});

test('grid files are known by their names, and what lies beside them is not', () => {
  const grids = ['a.NC4', 'b.grb2.bz2', 'gfs.t00z.pgrb2.0p25.anl', 'x.f012', 'wrfout_d01_2005', 'run\\met_em.d01'];
  const others = ['a.grib2.idx', 'grib/notes', '.hidden.nc', 'wrf.log', 'a.ncl', 'x.f003.done', 'met_em.namelist'];
  expect([...grids, ...others].filter(hasGridName)).toEqual(grids);
});

// util-linux's `script` gives a program a terminal.
test.skipIf(process.platform !== 'linux' || !findProgram(['script']))(
  'a terminal gets the ends of a long inventory',
  () => {
    const grid = { north: 0, west: 0, step: 1, columns: 1, rows: 1 };
    const path = write(
      Buffer.concat(Array.from({ length: 1200 }, (_, hour) => grib2Message({ grid, hour, values: [1] }))),
    );
    const env = {
      ...process.env,
      NODE: process.execPath,
      CLI: join(ROOT, 'dist', 'cli.js'),
      GRID: path,
      SHELL: '/bin/sh',
    };
    const { stdout } = spawnSync('script', ['-qec', '"$NODE" "$CLI" info "$GRID"', '/dev/null'], {
      env,
      encoding: 'utf8',
    });
    expect(stdout.match(/:d=/g)).toHaveLength(40);
    expect(stdout).toMatch(/:19 hour fcst:.*\s+… 1,160 more lines; narrow them with --search.*\s+1181:/);
  },
);
