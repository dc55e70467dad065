import { distinct, groupBy, memo } from '../collections';
import { distinctCodes, findAxis, type Axis } from '../dataset/axis';
import type { Variable } from '../dataset/dataset';
import { axesOfLines, entriesOf, gatherAxis, toLines, type Entries, type Lines } from '../dataset/join';
import { firstOfEachName, type LabelInfo } from '../dataset/labels';
import type { Work } from '../io/work';
import type { PickedArray } from '../pick/pickedArray';
import type { Shape, ValueColumn } from './result';
import { hasTwins, tellTwinsApart } from './twins';
import { assignColumns } from './valueColumns';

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

function framesOf(members: Frame['members'], layout: Shape, mayShare: boolean): Frame[] {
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
export interface Sorted extends Pick<Arrangement, 'frames' | 'entries' | 'lines'> {
  /** With a code for each entry. */
  axes: Axis[];
}

/** Gives the entries of each line the one code that any of them has. Where some line has two, it changes nothing. */
function spreadOverLines({ codes }: Axis, { count, order, starts }: Lines): boolean {
  const spread = codes.slice();
  for (let line = 0; line < count; line++) {
    let code = NaN;
    for (let i = starts[line]; i < starts[line + 1]; i++) {
      if (Number.isNaN(code)) code = codes[order[i]];
      else if (Math.abs(codes[order[i]] - code) > 0) return false;
    }
    for (let i = starts[line]; i < starts[line + 1]; i++) spread[order[i]] = code;
  }
  codes.set(spread);
  return true;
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
    if (axis?.isQuiet && distinctCodes(axis.codes).length < 2) return [];
    return axis && (axis.isDeclared || axis.codes.some((code) => !Number.isNaN(code))) ? { ...axis, units, role } : [];
  });
  const keys = axes.filter(({ isNote }) => !isNote);
  const lines = toLines(keys, entries.fields.length);
  const areNotes = keys.length === axes.length || axes.every((axis) => !axis.isNote || spreadOverLines(axis, lines));
  return { frames, entries, axes, lines: areNotes ? lines : toLines(axes, entries.fields.length) };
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
  layout: Shape,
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
      work,
    );
  const { frames, entries, lines, axes } = sorted;
  warnOfMixedUnits(
    infos.filter(({ name }) => findAxis(axes, name)),
    work,
  );
  return { values, labels: axesOfLines(axes, lines), frames, entries, lines };
}
