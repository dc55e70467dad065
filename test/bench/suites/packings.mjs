// ecCodes always decodes a whole field. A station in the last row makes us do so too, and in JPEG 2000 many stations do.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../../../scripts/lib/tools.mjs';
import { checkMostValues } from '../agreement.mjs';
import { gribGet, gridpickPick } from '../contenders.mjs';
import { race } from '../measure.mjs';
import { printTable, seconds } from '../table.mjs';

const LAST_CELL = 1799 * 1059 - 1;
const WORKLOADS = [
  { name: 'ccsds', stations: 1 },
  { name: 'png', stations: 1 },
  { name: 'jpeg2000', stations: 1 },
  { name: 'jpeg2000', stations: 10_000 },
];

export function packings({ folder, rounds, isWanted, hasPeer }) {
  if (!isWanted('packings')) return;
  writeFileSync(join(folder, 'stations1.csv'), 'latitude,longitude\n47.84,-60.92\n');
  const oneCore = findProgram(['taskset']) ? ['taskset', '-c', '0'] : [];
  const rows = WORKLOADS.map(({ name, stations }) => {
    const file = `${name}.grib2`;
    const own = gridpickPick([file], stations);
    const peers = hasPeer('ecCodes') ? [gribGet(file, LAST_CELL)] : [];
    const contenders = [own, { name: 'alone', words: [...oneCore, ...own.words] }, ...peers];
    const [ours, alone, theirs] = race(contenders, folder, rounds);
    if (theirs && stations === 1) checkMostValues(name, ours, theirs);
    return [name, stations.toLocaleString('en'), seconds(ours), seconds(alone), theirs ? seconds(theirs) : ''];
  });
  printTable([['10 fields of 16 bits', 'stations', 'Gridpick', 'on one core', 'ecCodes'], ...rows]);
}
