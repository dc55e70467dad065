import { claimName, distinct, groupBy, memo } from '../collections';
import { axisOfLabels, findAxis, type Axis } from '../dataset/axis';
import type { Variable } from '../dataset/dataset';
import { axesOfLines, entriesOf, gatherAxis, toLines, type Entries, type Lines } from '../dataset/join';
import { firstOfEachName, type LabelInfo } from '../dataset/labels';
import { quantityOf } from '../dataset/quantity';
import type { Work } from '../io/work';
import type { Layout } from '../options/options';
import type { PickedArray } from '../pick/pickedArray';
import type { ValueColumn } from './result';

/** Arrays that have the same fields with the same labels, as a NetCDF file's often do. They are put in order as one. */
interface Frame {
  readonly variable: Variable;
  readonly fields: Int32Array;
  readonly axes: readonly Axis[];
  /** Each with its index among the value columns. */
  readonly members: { array: PickedArray; column: number }[];
}

/** Where every field goes in the result. A line is the rows of all stations at one set of labels. */
export interface Arrangement {
  readonly values: ValueColumn[];
  /** With a code for each line. */
  readonly labels: Axis[];
  readonly frames: readonly Frame[];
  /** The fields of the frames, and their order. */
  readonly entries: Entries;
  readonly lines: Lines;
}

/** A column for each name; files that give it other units get their own, so that no column mixes units. */
function assignColumns(
  arrays: readonly PickedArray[],
  work: Work,
): { values: ValueColumn[]; columnOf: Map<PickedArray, number> } {
  const values: ValueColumn[] = [];
  const columnOf = new Map<PickedArray, number>();
  const taken = new Set<string>();
  for (const [name, namesakes] of groupBy(arrays, ({ quantity }) => quantity.name)) {
    const byUnits = [...groupBy(namesakes, ({ quantity }) => quantity.units).values()];
    for (const alike of byUnits) {
      for (const array of alike) columnOf.set(array, values.length);
      values.push({ name: claimName(name, taken), quantity: quantityOf(alike[0].quantity) });
    }
    const columns = values
      .slice(-byUnits.length)
      .map((column) => `${column.name} in ${column.quantity.units || 'no units'}`);
    if (byUnits.length > 1)
      work.warn(`The files give ${name} different units, so it has a column for each: ${columns.join(', ')}.`);
  }
  return { values, columnOf };
}

function framesOf(members: Frame['members'], layout: Layout, mayShare: boolean): Frame[] {
  const frames: Frame[] = [];
  const byAxes = new Map<readonly Axis[], Frame[]>();
  for (const member of members) {
    const { variable, fields } = member.array;
    const axes = layout === 'wide' ? variable.wideAxes : variable.axes;
    const alike = memo(byAxes, axes, (): Frame[] => []);
    const fits = (frame: Frame): boolean =>
      frame.fields === fields && frame.members.every(({ column }) => column !== member.column);
    const shared = mayShare ? alike.find(fits) : undefined;
    if (shared) shared.members.push(member);
    else alike.push(frames[frames.push({ variable, fields, axes, members: [member] }) - 1]);
  }
  return frames;
}

/** Entries in the order of some labels. */
interface Sorted extends Pick<Arrangement, 'frames' | 'entries' | 'lines'> {
  /** With a code for each entry. */
  axes: Axis[];
}

/** Dates lead, then other counts of time; among those the datasets' own order holds. */
function sortFrames(frames: Frame[], infos: readonly LabelInfo[]): Sorted {
  const entries = entriesOf(frames);
  const owned = frames.map(({ axes }) => axes);
  const firsts = firstOfEachName(infos);
  const axes = [
    ...firsts.filter(({ role }) => role === 'time'),
    ...firsts.filter(({ role }) => role !== 'time'),
  ].flatMap(({ name, units, role }) => {
    const axis = gatherAxis(name, owned, entries);
    return axis && (axis.isDeclared || axis.codes.some((code) => !Number.isNaN(code))) ? { ...axis, units, role } : [];
  });
  return { frames, entries, axes, lines: toLines(axes, entries.fields.length) };
}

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

function hasTwins(sorted: Sorted, isMeant: (entry: number, first: number) => boolean = () => true): boolean {
  let isFound = false;
  eachTwin(sorted, (entry, first) => (isFound ||= isMeant(entry, first)));
  return isFound;
}

/** Labels fields that nothing else tells apart: by `file` where they are in different datasets, or else by `occurrence`. */
function tellTwinsApart(given: Sorted, taken: Set<string>): Sorted {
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

function warnOfMixedUnits(infos: LabelInfo[], work: Work): void {
  for (const [name, namesakes] of groupBy(infos, (info) => info.name)) {
    const kinds = distinct(namesakes.map(({ units, calendar }) => (calendar ? 'dates' : units || 'no units')));
    if (kinds.length > 1)
      work.warn(
        `The column ${name} mixes ${kinds.join(' and ')}, as the files do; its order and selections may mislead.`,
      );
  }
}

/** Decides the result's columns and the order of its rows, before any value is read. */
export function arrange(
  arrays: readonly PickedArray[],
  allLabels: readonly LabelInfo[],
  layout: Layout,
  work: Work,
): Arrangement {
  const { values, columnOf } = assignColumns(arrays, work);
  const members = arrays.map((array) => ({ array, column: columnOf.get(array) ?? 0 }));
  const infos = allLabels.filter((info) => (info.layout ?? layout) === layout);
  let sorted = sortFrames(framesOf(members, layout, true), infos);
  // One member of a frame may have a twin where another has none.
  if (hasTwins(sorted))
    sorted = tellTwinsApart(
      sortFrames(framesOf(members, layout, false), infos),
      new Set(infos.map(({ name }) => name)),
    );
  const { frames, entries, lines, axes } = sorted;
  warnOfMixedUnits(
    infos.filter(({ name }) => findAxis(axes, name)),
    work,
  );
  return { values, labels: axesOfLines(axes, lines), frames, entries, lines };
}
