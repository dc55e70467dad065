// A pick from a forecast archive that is 80 ms away, against the same from disk.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { gridpickPick } from '../contenders.mjs';
import { benchScript } from '../makers.mjs';
import { median, race } from '../measure.mjs';
import { megabytes, printTable, seconds } from '../table.mjs';

const NAME = 'archive: 48 runs of HRRR';
const DELAY_MS = 80;
const SEARCH = ':(TMP|DPT):2 m';
const FORECAST = ['--model', 'hrrr', '--run', '2024-03-01T00..2024-03-02T23', '--lead', '1'];

/** By the indexes. Neither field is the last of its file. */
function neededBytes(paths) {
  const lines = paths.flatMap((path) => readFileSync(`${path}.idx`, 'utf8').split('\n'));
  const offsetOf = (line) => Number(line.split(':')[1]);
  return lines.reduce(
    (sum, line, i) => (new RegExp(SEARCH).test(line) ? sum + offsetOf(lines[i + 1]) - offsetOf(line) : sum),
    0,
  );
}

export async function archive({ folder, rounds, isWanted }) {
  if (!isWanted(NAME)) return;
  console.log(NAME);
  const [root, cache] = [join(folder, 'archive'), join(folder, 'cache')];
  const names = readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.grib2'));
  const paths = names.sort().map((name) => join(root, name));
  const mirror = fork(benchScript('slowMirror.mjs'), [root, DELAY_MS]);
  try {
    const [url] = await once(mirror, 'message');
    const remote = gridpickPick([...FORECAST, '--mirror', url, '--cache', cache], 100, '--search', SEARCH);
    const contenders = [
      { ...gridpickPick(paths, 100, '--search', SEARCH), name: 'from disk' },
      { ...remote, name: 'with an empty cache' },
      { ...remote, name: 'again' },
    ];
    const runs = contenders.map(() => []);
    for (let round = 0; round < rounds; round++) {
      rmSync(cache, { recursive: true, force: true });
      for (const [index, contender] of contenders.entries()) {
        const [result] = race([contender], folder, 1);
        mirror.send('count');
        runs[index].push({ ...result, ...(await once(mirror, 'message'))[0] });
        if (!readFileSync(result.output).equals(readFileSync(runs[0][0].output)))
          throw new Error(`The pick ${contender.name} differs from the one from disk.`);
      }
    }
    const results = runs.map((own) => ({ ...own[0], seconds: median(own.map((run) => run.seconds)) }));
    const rows = results.map((result, index) => [
      result.name,
      seconds(result),
      index > 0 ? seconds({ seconds: result.seconds - results[0].seconds }) : '',
      megabytes(result),
      String(result.requests),
      (result.bytes / neededBytes(paths)).toFixed(3),
    ]);
    printTable([[NAME, 'time', 'more than from disk', 'memory', 'requests', 'bytes over those needed'], ...rows]);
  } finally {
    mirror.disconnect();
  }
}
