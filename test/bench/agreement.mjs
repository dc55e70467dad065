// A time counts only if the answer is right.
import { readFileSync } from 'node:fs';

const EPOCH = Date.UTC(1900, 0, 1);
const HOUR_MS = 3_600_000;

/** The last number of each line that ends in one. */
function lastNumbers(path) {
  return readFileSync(path, 'latin1')
    .split('\n')
    .map((line) => parseFloat(/[^\s,]*(?=\s*$)/.exec(line.slice(-40))[0]))
    .filter((value) => !Number.isNaN(value));
}

/** The share of values that agree. A station almost as near to two cells may get either, so a few may differ. */
export function checkMostValues(workload, ours, peer) {
  const [own, theirs] = [ours, peer].map(({ output }) => lastNumbers(output));
  const differing = own.filter((value, index) => !(Math.abs(value - theirs[index]) < 0.02)).length;
  if (own.length !== theirs.length || differing > own.length / 100)
    throw new Error(
      `${workload}: ${peer.name} has ${theirs.length} values, and differs in ${differing} of our ${own.length}.`,
    );
  return 1 - differing / own.length;
}

const linesOf = ({ output }) => readFileSync(output, 'latin1').trimEnd().split('\r\n');

export function countRows(ours) {
  return linesOf(ours).length - 1;
}

/** A column of our CSV as the peers have it: `time` in hours since 1900, and `value` for a lone variable. */
function columnOf([heading, ...lines], name) {
  const names = heading.split(',');
  const index = name === 'value' ? names.length - 1 : names.indexOf(name);
  const parse = name === 'time' ? (text) => (Date.parse(text) - EPOCH) / HOUR_MS : parseFloat;
  return lines.map((line) => parse(line.split(',', index + 1)[index]));
}

/** One station's times must all be equal, and its values too, to the six digits that every peer prints. */
export function checkSeries(workload, ours, peer) {
  const lines = linesOf(ours);
  for (const [name, theirs] of Object.entries(peer.toSeries(readFileSync(peer.output, 'latin1')))) {
    const own = columnOf(lines, name);
    if (own.length !== theirs.length)
      throw new Error(`${workload}: ${peer.name} has ${theirs.length} rows of ${name}, and we have ${own.length}.`);
    const tolerance = name === 'time' ? 0 : 1e-5;
    const row = own.findIndex((value, index) => !(Math.abs(value - theirs[index]) <= tolerance * Math.abs(value)));
    if (row >= 0)
      throw new Error(`${workload}: ${name} in row ${row + 1} is ${own[row]}, and ${peer.name} has ${theirs[row]}.`);
  }
}
