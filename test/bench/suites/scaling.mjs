// How time and memory grow with the stations, the files and a file's size.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { HUGE_FILES } from '../../support/hugeFiles.mjs';
import { gridpickPick } from '../contenders.mjs';
import { race } from '../measure.mjs';
import { megabytes, printTable, seconds } from '../table.mjs';

export function scaling({ folder, rounds, isWanted }) {
  if (!isWanted('scaling')) return;
  const weighted = ['--method', 'weighted'];
  writeFileSync(join(folder, 'stationsPole.csv'), 'latitude,longitude\n-89.9,300\n40,-100\n');
  const cases = [
    ['100,000 stations', gridpickPick(['field.grib2'], 100_000, ...weighted)],
    ['1,000,000 stations', gridpickPick(['field.grib2'], 1_000_000, ...weighted)],
    ['48 files', gridpickPick(['series'], 1000, ...weighted)],
    ['480 files', gridpickPick(['long-series'], 1000, ...weighted)],
    ...Object.entries(HUGE_FILES).map(([format, write]) => [
      `every field of 5 GB of ${format}, 2 stations`,
      gridpickPick([write(join(folder, 'huge'))], 'Pole', ...weighted),
      write,
    ]),
  ];
  const rows = cases.map(([name, contender, write]) => {
    write?.(join(folder, 'huge'));
    const [result] = race([contender], folder, Math.min(3, rounds));
    return [name, seconds(result), megabytes(result)];
  });
  printTable([['size', 'time', 'memory'], ...rows]);
}
