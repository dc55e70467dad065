/** The labels of what a plot draws, as its titles and legends say them. */
import { codeAt, labelAt, type Axis } from '../../dataset/axis';
import type { Label, LabelInfo } from '../../dataset/labels';
import { isMemberAxis } from '../../dataset/members';
import type { Picked } from '../result/picked';
import { isVertical } from '../roles';
import { labelName, labelText } from '../words';

/** Such as `member 3`. A pressure or a valid time needs no name. */
export function namedLabel(info: LabelInfo, label: Label | undefined): string {
  if (label === undefined) return '';
  const isClear = info.role === 'pressure' || info.calendar !== undefined;
  return isClear
    ? labelText(info, label)
    : `${labelName(info)} ${labelText(info.units === '1' ? { units: '' } : info, label)}`;
}

/** The level that all the items of one column are on. Long names leave it out: "Temperature" may be the skin's. */
export function describeLevel(picked: Picked, items: Int32Array, along: LabelInfo): string {
  const { variable, quantity } = picked.pieceOf(items[0]).array;
  const first = picked.fieldOf(items[0]);
  const isShared = (axis: Axis): boolean => {
    const ofAll = picked.axes.find(({ name }) => name === axis.name);
    return (
      axis.name !== along.name && (!ofAll || items.every((item) => Object.is(ofAll.codes[item], ofAll.codes[items[0]])))
    );
  };
  const levels = variable.axes.filter((axis) => isVertical(axis, [quantity]) && !Number.isNaN(codeAt(axis, first)));
  if (!levels.every(isShared) || /^\d+ met(re|er) /.test(quantity.longName)) return '';
  const inWords = levels.some(({ role }) => role === 'pressure') ? undefined : variable.levelOf?.(first);
  return inWords ?? levels.map((axis) => namedLabel(axis, labelAt(axis, first))).join(', ');
}

/** The run, the valid time and the member, where all the items have the same. `chosen` are shown elsewhere. */
export function describeShared(picked: Picked, items: Int32Array, chosen: readonly string[]): string {
  const runs = new Set(
    picked.blocks.pieces
      .map(({ array }) => array.variable.timing)
      .flatMap(({ run, valid }) => (run && valid ? run.name : [])),
  );
  const shared = picked.axes.filter(
    (axis) =>
      (axis.calendar !== undefined || isMemberAxis(axis)) &&
      !chosen.includes(axis.name) &&
      items.length > 0 &&
      items.every((item) => axis.codes[item] === axis.codes[items[0]]),
  );
  // An analysis is its own run.
  const isAnalysis = (run: Axis): boolean =>
    shared.some((axis) => axis !== run && axis.calendar && axis.codes[items[0]] === run.codes[items[0]]);
  return shared
    .filter((axis) => !(runs.has(axis.name) && isAnalysis(axis)))
    .sort((a, b) => Number(runs.has(a.name)) - Number(runs.has(b.name)))
    .map((axis) => (runs.has(axis.name) ? 'run of ' : '') + namedLabel(axis, labelAt(axis, items[0])))
    .join(', ');
}
