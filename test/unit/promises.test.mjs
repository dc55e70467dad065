// What release 0.1.0 gave, as test/release/record.mjs recorded it, this build gives too.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../scripts/lib/tools.mjs';
import { COMMAND_LINES, outcomeOf } from '../release/commandLines.mjs';
import { FILES, FIXTURES, recorded } from '../release/files.mjs';
import { folder, write } from './support.mjs';

describe('the command line', () => {
  const outcomes = recorded('command-line.json');
  for (const [name, content] of Object.entries({ ...FILES, ...FIXTURES })) write(content, name);

  /** The deliberate changes, each of which CHANGELOG.md states. */
  function withoutChanges(line, outcome) {
    // --units names what it leaves alone, here the height of the ground.
    if (line.includes('--wind --units')) return { ...outcome, hasMessages: !outcome.hasMessages };
    if (!line.includes('customs.grib2')) return outcome;
    // Aerosols have their names in a new column.
    const species = outcome.printed[0].split(',').indexOf('species');
    return { ...outcome, printed: outcome.printed.map((row) => row.split(',').toSpliced(species, 1).join()) };
  }

  // A key of `info --json` may be added, but no line, cell or item of a list.
  test.each(COMMAND_LINES)('gridpick %s', (line) => {
    expect(withoutChanges(line, outcomeOf(ROOT, folder, line))).toMatchObject(outcomes[line]);
  });
});

describe('the manifest', () => {
  const before = recorded('manifest.json');
  const now = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const [was, is] = [before.contributes, now.contributes];
  const expectAmong = (items, wanted) =>
    expect(items).toEqual(expect.arrayContaining(wanted.map((item) => expect.objectContaining(item))));

  test('has the same names, and asks for no newer VS Code', () => {
    const { name, publisher, bin, engines } = before;
    expect(now).toMatchObject({ name, publisher, bin, engines: { vscode: engines.vscode } });
  });

  test('has every command under its title, and every step of the walkthrough', () => {
    expectAmong(
      is.commands,
      was.commands.map(({ command, category, title }) => ({ command, category, title })),
    );
    const steps = ({ walkthroughs }) =>
      walkthroughs.flatMap(({ id, steps }) => steps.map((step) => `${id} ${step.id}`));
    expect(steps(is)).toEqual(expect.arrayContaining(steps(was)));
  });

  test.each(was.customEditors)('opens the same names with $viewType', ({ viewType, priority, selector }) => {
    expectAmong(is.customEditors, [{ viewType, priority, selector: expect.arrayContaining(selector) }]);
  });

  test.each(Object.keys(was.menus))('has every command in the menu %s', (menu) => {
    expectAmong(
      is.menus[menu],
      was.menus[menu].map(({ command, when }) => ({ command, ...(menu === 'editor/title' && { when }) })),
    );
  });

  test('offers Pick Points on the same names in the Explorer', () => {
    const names = `a.nc a.NC4 a.cdf a.grib1 a.grb2 a.gz a.bz2 a.zip a.bin a.h5 a.csv a.tsv a.geojson a.xlsx
      gfs.pgrb2.0p25 wrfout_d01 geo_em.d01 met_em.d01 gfs.f3 gfs.f003.part`.split(/\s+/);
    for (const { menus } of [was, is]) {
      const { when } = menus['explorer/context'].find(({ command }) => command === 'gridpick.pickPoints');
      const pattern = new RegExp(.../=~ \/(.*)\/(\w*)$/.exec(when).slice(1));
      expect(names.filter((name) => !pattern.test(name))).toEqual([]);
    }
  });

  test.each(Object.entries(was.configuration.properties))('takes the values of %s', (name, setting) => {
    const own = is.configuration.properties[name];
    const rules = ({ type, default: fallback, minimum, maximum, scope }) => ({
      type,
      fallback,
      minimum,
      maximum,
      scope,
    });
    expect(rules(own)).toEqual(rules(setting));
    expect(own.enum).toEqual(setting.enum && expect.arrayContaining(setting.enum));
  });
});
