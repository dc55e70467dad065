import { claimName, distinct } from '../collections';
import { axisOfLabels, labelsAt, type Axis } from '../dataset/axis';
import type { Variable } from '../dataset/dataset';
import { toLines } from '../dataset/join';
import { describeLabels, type LabelInfo } from '../dataset/labels';
import { counted } from '../errors';
import type { Work } from '../io/work';
import type { Sorted } from './layout';

function withAxis(sorted: Sorted, axis: Axis): Sorted {
  const axes = [...sorted.axes, axis];
  return { ...sorted, axes, lines: toLines(axes, sorted.entries.fields.length) };
}

/** Visits each entry that has the labels and the column of one before it, with the first of those and their number so far. */
function eachTwin(
  { frames, entries, lines }: Sorted,
  visit: (entry: number, first: number, occurrence: number) => void,
): void {
  const { order, starts } = lines;
  const seen: { line: number; first: number; count: number }[] = [];
  for (let line = 0; line < lines.count; line++) {
    for (let i = starts[line]; i < starts[line + 1] && starts[line + 1] - starts[line] > 1; i++) {
      for (const { column } of frames[entries.owners[order[i]]].members) {
        const last = (seen[column] ??= { line: -1, first: 0, count: 0 });
        if (last.line === line) visit(order[i], last.first, ++last.count);
        else [last.line, last.first, last.count] = [line, order[i], 1];
      }
    }
  }
}

export function hasTwins(sorted: Sorted, isMeant: (entry: number, first: number) => boolean = () => true): boolean {
  let isFound = false;
  eachTwin(sorted, (entry, first) => (isFound ||= isMeant(entry, first)));
  return isFound;
}

/** Files that overlap in time would be counted twice by whoever sums a column. */
function warnOfTwins(sorted: Sorted, work: Work): void {
  const { frames, entries, axes } = sorted;
  let [count, pair] = [0, [0, 0]];
  eachTwin(sorted, (entry, first) => count++ === 0 && (pair = [first, entry]));
  const files = distinct(pair.map((entry) => frames[entries.owners[entry]].variable.fileOf(entries.fields[entry])));
  const { name } = frames[entries.owners[pair[0]]].members[0].array.quantity;
  const labels = describeLabels(labelsAt(axes, pair[0]));
  work.warn(
    `${counted(count, 'field')} ${count > 1 ? 'have' : 'has'} the labels of another, such as ${name}${labels && ` at ${labels}`} in ${files.join(' and ')}; each has its own rows, so mind any sum or mean over them.`,
  );
}

/** Labels fields that nothing else tells apart: by `file` where they are in different datasets, or else by `occurrence`. */
export function tellTwinsApart(given: Sorted, taken: Set<string>, work: Work): Sorted {
  warnOfTwins(given, work);
  const [file, occurrence] = ['file', 'occurrence'].map((name): LabelInfo => ({
    name: claimName(name, taken),
    units: '',
    role: 'other',
  }));
  const { owners, fields } = given.entries;
  const variableOf = (entry: number): Variable => given.frames[owners[entry]].variable;
  const spansDatasets = hasTwins(given, (entry, first) => variableOf(entry).dataset !== variableOf(first).dataset);
  const sorted = spansDatasets
    ? withAxis(
        given,
        axisOfLabels(
          file,
          Array.from(fields, (field, entry) => variableOf(entry).fileOf(field)),
        ),
      )
    : given;
  if (!hasTwins(sorted)) return sorted;
  const codes = new Float64Array(fields.length).fill(NaN);
  eachTwin(sorted, (entry, _first, count) => (codes[entry] = count));
  return withAxis(sorted, { ...occurrence, codes, stride: 1 });
}
