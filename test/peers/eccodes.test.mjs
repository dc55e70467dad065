// Compares every value and position of every field with ecCodes: GRIDPICK_FILES=FOLDER npm run test:eccodes
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { expectValues, gridOf, folder, haversine, inFileOrder, open, positionsOf, valuesOf } from '../unit/support.mjs';

const files = process.env.GRIDPICK_FILES;
if (!files) throw new Error('Name a folder of GRIB files in GRIDPICK_FILES.');
/** Files round their corners, and the two programs spread that rounding differently. */
const MOST_KM = 0.15;

test.for(readdirSync(files))('%s', async (name, { skip }) => {
  const dataset = await open(join(files, name));
  if (!dataset.format.startsWith('GRIB') || dataset.variables.every(({ refusal }) => refusal)) skip();
  const scratch = mkdtempSync(join(folder, 'eccodes-'));
  const script = fileURLToPath(new URL('dump_fields.py', import.meta.url));
  const lines = execFileSync(process.env.PYTHON ?? '/usr/bin/python3', [script, join(files, name), scratch], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const theirs = lines
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const doubles = (file) => new Float64Array(new Uint8Array(readFileSync(join(scratch, file))).buffer);
  const ours = inFileOrder(dataset);
  expect(ours).toHaveLength(theirs.length);
  if (theirs.every(({ values }) => !values)) skip(theirs[0].error);

  for (const [index, field] of ours.entries()) {
    const { values, positions } = theirs[index];
    if (values)
      expectValues(
        await valuesOf(
          field,
          Int32Array.from({ length: field.variable.definitionOf(field.field).cellCount }, (_, cell) => cell),
        ),
        doubles(values),
        1e-9,
      );
    if (!positions) continue;
    const { latitudes, longitudes } = positionsOf(await gridOf(field));
    const wanted = doubles(positions);
    const farthest = latitudes.reduce(
      (most, latitude, cell) =>
        Math.max(most, haversine(latitude, longitudes[cell], wanted[cell], wanted[latitudes.length + cell])),
      0,
    );
    expect.soft(farthest, `kilometres between the positions of field ${index + 1}`).toBeLessThan(MOST_KM);
  }
  rmSync(scratch, { recursive: true });
});
