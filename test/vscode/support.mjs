import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import axe from 'axe-core';
import { afterAll, afterEach, beforeAll, expect, inject } from 'vitest';
import { ROOT } from '../../scripts/lib/tools.mjs';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { Workbench } from './workbench.mjs';

export const fixture = (name) => readFileSync(join(ROOT, 'test', 'fixtures', name));

/** A value that says where and when it is from, so that the right one follows by arithmetic. */
export const ramp = (latitude, longitude, hour = 0) => 200 + 2 * (latitude - 40) + longitude + 10 * hour;

/** One-degree cells from 40N to 50N and from 0E to 20E. */
export function rampMessage(hour, more = {}, valueAt = ramp) {
  const grid = { north: 50, west: 0, step: 1, columns: 21, rows: 11 };
  return grib2Message({
    grid,
    hour,
    values: Array.from({ length: 21 * 11 }, (_, cell) => valueAt(50 - Math.floor(cell / 21), cell % 21, hour)),
    ...more,
  });
}

/** A workspace with the sample and the given files, open in VS Code for all tests of a file. Its path has a space and an accent. */
export function useWorkspace(
  files,
  { isWary = false, keepsTabs = false, addressOf, queryOf = (folder) => ({ folder }) } = {},
) {
  const { root, address, waryAddress } = inject('vscode');
  const folder = mkdtempSync(join(root, 'météo data '));
  const workspace = {
    path: (name) => join(folder, name),
    write(name, content) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    },
    /** Waits for a file that the extension writes. */
    async read(name) {
      await expect.poll(() => existsSync(join(folder, name))).toBe(true);
      return readFileSync(join(folder, name));
    },
    commandLine: (...words) =>
      execFileSync(process.execPath, [join(ROOT, 'dist', 'cli.js'), ...words], {
        cwd: folder,
        maxBuffer: Infinity,
        stdio: ['ignore', 'pipe', 'ignore'],
      }),
  };
  cpSync(join(ROOT, 'media', 'sample'), folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) workspace.write(name, content);

  beforeAll(async () => {
    workspace.code = await Workbench.open((await addressOf?.()) ?? (isWary ? waryAddress : address), queryOf(folder));
    await workspace.code.ready();
  });
  afterEach(async ({ task }) => {
    const { code } = workspace;
    if (task.result.state === 'fail') await code.screenshot(`failed ${task.name.replace(/\W+/g, ' ').slice(0, 60)}`);
    await (keepsTabs ? code.dismiss() : code.reset());
    expect(code.pageErrors.splice(0)).toEqual([]);
  });
  afterAll(() => workspace.code?.close());
  return workspace;
}

/** What axe finds serious or critical in the view that is showing. */
export async function seriousFindings(code) {
  const body = code.view.locator('body');
  await body.evaluate((_, source) => (0, eval)(source), axe.source);
  const { violations } = await body.evaluate(() => window.axe.run(document, { iframes: false }));
  return violations
    .filter(({ impact }) => ['serious', 'critical'].includes(impact))
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 120)} ${failureSummary.slice(0, 250)}`),
    );
}

export const THEMES = ['Light Modern', 'Dark High Contrast', 'Dark Modern'];
