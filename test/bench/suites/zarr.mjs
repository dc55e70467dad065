// A year of hourly fields at five stations, from local Zarr stores.
import { checkSeries } from '../agreement.mjs';
import { gridpickPick, xarraySeries } from '../contenders.mjs';
import { makeOnce } from '../makers.mjs';
import { race } from '../measure.mjs';
import { megabytes, printTable, seconds } from '../table.mjs';

const SHAPES = {
  maps: { words: 'a region an hour', stations: 'Region' },
  series: { words: 'a year of 20 × 20 cells', stations: 'Region' },
  globes: { words: 'a globe an hour', stations: 'Globe' },
};
const CODECS = { lz4: 'Blosc LZ4', zstd: 'Blosc zstd', 'plain-zstd': 'zstd' };

const WORKLOADS = Object.entries(SHAPES)
  .flatMap(([shape, { words, stations }]) =>
    Object.entries(CODECS).map(([codec, compressor]) => ({
      name: `Zarr: ${words}, ${compressor}`,
      store: `${shape}-${codec}.zarr`,
      stations,
    })),
  )
  .filter(({ store }) => store !== 'globes-plain-zstd.zarr');

function timeWorkload({ folder, rounds, hasPeer }, { name, store, stations }) {
  console.log(name);
  const contenders = [gridpickPick([store], stations), ...(hasPeer('xarray') ? [xarraySeries(store, stations)] : [])];
  const [ours, theirs] = race(contenders, folder, rounds);
  const measured = [name, seconds(ours), megabytes(ours)];
  if (!theirs) return [...measured, '', '', '', '2×', ''];
  checkSeries(name, ours, theirs);
  return [
    ...measured,
    seconds(theirs),
    megabytes(theirs),
    `${(theirs.seconds / ours.seconds).toFixed(2)}×`,
    '2×',
    'all',
  ];
}

export function zarr(bench) {
  const wanted = WORKLOADS.filter(({ name }) => bench.isWanted(name));
  if (wanted.length > 0) makeOnce(bench.folder, 'stores');
  const rows = wanted.map((workload) => timeWorkload(bench, workload));
  printTable([['five stations', 'Gridpick', 'memory', 'xarray', 'memory', 'ratio', 'goal', 'agree'], ...rows]);
}
