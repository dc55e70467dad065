import { groupPlaces, keep, memo, sequence, take } from '../collections';
import { codeAt, distinctCodes, findAxis, isConstant, labelAt, type Axis } from '../dataset/axis';
import type { Variable } from '../dataset/dataset';
import { entriesOf, gatherAxes, toLines } from '../dataset/join';
import { isLayerEnd } from '../dataset/labels';
import { isMemberAxis } from '../dataset/members';
import { withoutIfFaulty } from '../errors';
import { hasSameCells } from '../grids/sameCells';
import type { Work } from '../io/work';
import { splitObserved } from '../options/checkSteps';
import type { PickedArray } from '../pick/pickedArray';
import type { Step } from './step';

/** With more windows than these, their lengths would make a column for each step. */
const FEW_WINDOWS = 3;
const ROWS = /^(step|lead|forecast_|expver$|origin$|system$|method$)/i;

function makesRows(axis: Axis): boolean {
  return axis.role === 'time' || axis.isNote === true || isMemberAxis(axis) || ROWS.test(axis.name);
}

/** `500hPa`, `0.1to0.4m`, `hybrid5`, or nothing for a field without the label. */
function wordOf(axis: Axis, field: number): string {
  const label = labelAt(axis, field);
  if (label === undefined) return '';
  if (axis.name.endsWith('_to')) return `to${label}${axis.units}`;
  const units = /^(millibars?|mb)$/i.test(axis.units) ? 'hPa' : axis.units;
  const isLevel = axis.role !== 'other' || axis.name === 'window';
  if (typeof label === 'string') return label;
  return isLevel && /^[a-z]+$/i.test(units) ? `${label}${units}` : `${axis.name}${label}`;
}

/** GFS has its total and its bucket under the same labels until the bucket first empties. These are the second of each pair. */
function secondTotals({ variable, fields }: PickedArray): Set<number> {
  if (variable.timing.process !== 'sum') return new Set();
  const labels = gatherAxes([variable.axes], entriesOf([{ fields }]));
  const { count, order, starts } = toLines(labels, fields.length);
  const pairs = Array.from(
    keep(sequence(count), (line) => starts[line + 1] - starts[line] === 2),
    (line) => [0, 1].map((i) => fields[order[starts[line] + i]]),
  );
  return new Set(pairs.filter(([a, b]) => variable.homeOf(a) === variable.homeOf(b)).map(([, second]) => second));
}

function suffixOf(array: PickedArray, named: Axis[]): (field: number) => string {
  const { run, valid } = array.variable.timing;
  const hasManyWindows = named.some(
    ({ name, codes }) => name === 'window' && distinctCodes(codes).length > FEW_WINDOWS,
  );
  const seconds = hasManyWindows ? secondTotals(array) : undefined;
  const ofWindow = (axis: Axis, field: number): string => {
    const isFromRun =
      run && valid && Math.abs(3600 * codeAt(axis, field) - (codeAt(valid, field) - codeAt(run, field))) < 1;
    return isFromRun && !seconds?.has(field) ? 'total' : 'recent';
  };
  const ends = named.filter(isLayerEnd);
  const ofLabel = (axis: Axis, field: number): string => {
    const isOpen = ends.some((end) => end.name === `${axis.name}_to` && Number.isNaN(codeAt(end, field)));
    return (isOpen ? 'from' : '') + wordOf(axis, field);
  };
  return (field) =>
    named
      .map((axis) => (axis.name === 'window' && hasManyWindows ? ofWindow : ofLabel)(axis, field))
      .filter(Boolean)
      .map((word) => `_${word.replace(/\s+/g, '_')}`)
      .join('')
      .replace(/[a-z]+_to(?=[\d-])/, 'to');
}

/** ERA5's GRIB has its temperature as hourly analyses, and its rain from two forecasts a day. */
function mixesAnalysesWithForecasts(arrays: PickedArray[]): boolean {
  const kinds = arrays.map(({ variable, fields }) => {
    const { run, valid } = variable.timing;
    if (!run || !valid || !findAxis(variable.wideAxes, run.name) || isConstant(run.codes)) return undefined;
    const analyses = keep(fields, (field) => codeAt(run, field) === codeAt(valid, field)).length;
    return analyses === 0 ? 'forecasts' : analyses === fields.length ? 'analyses' : undefined;
  });
  return kinds.includes('analyses') && kinds.includes('forecasts');
}

/** `air_temperature_2m` has its level already. It is repeated only where another column would get that name. */
function withSuffix(name: string, suffix: string, arrays: PickedArray[]): string {
  const isSaid = `${name}_`.toLowerCase().includes(`${suffix}_`.toLowerCase());
  return isSaid && !arrays.some(({ quantity }) => quantity.name + suffix === name) ? name : name + suffix;
}

/** MET Norway gives each height a dimension of its own, of length 1, which keeps variables apart in the wide layout. */
async function noteLoneLevels(arrays: PickedArray[], work: Work): Promise<void> {
  const lone = arrays.flatMap((array) => {
    const levels = array.variable.wideAxes.filter((axis) => !makesRows(axis));
    if (levels.length !== 1 || levels[0].codes.length > 1 || levels[0].role === 'other') return [];
    return { ...array, level: `${levels[0].name} ${labelAt(levels[0], 0)}` };
  });
  const rowsOf = ({ variable }: PickedArray): string =>
    String(variable.wideAxes.filter(makesRows).map(({ name, codes }) => [name, codes[0], codes.length]));
  const gridOf = ({ variable, fields }: PickedArray) => variable.grid(fields[0], work).catch(withoutIfFaulty);
  const [first] = lone;
  const other = lone.find((own) => own.level !== first.level && rowsOf(own) === rowsOf(first));
  if (!other || other.quantity.name === first.quantity.name) return;
  const [grid, otherGrid] = [await gridOf(first), await gridOf(other)];
  if (grid && otherGrid && hasSameCells(grid, otherGrid))
    work.warn(
      {
        message: `${first.quantity.name} and ${other.quantity.name} are in rows of their own, as each has its own level; put them in one row.`,
        remedy: { layout: 'flat' },
      },
      { isNote: true },
    );
}

/** For the layouts that have a row for each time: every label but the time and the member becomes part of a column's name. */
export const flatten: Step = async (arrays, { options: { layout = 'wide', observed = [] }, work }) => {
  const namesLevel = (own: string): boolean =>
    !arrays.some(({ quantity }) => quantity.name === splitObserved(own).name);
  if (layout === 'wide') await noteLoneLevels(arrays, work);
  if (layout !== 'flat' && layout !== 'stations' && !(layout === 'scores' && observed.some(namesLevel))) return arrays;
  if (mixesAnalysesWithForecasts(arrays))
    work.warn(
      'Analyses and forecasts of one time are in rows of their own, as their runs differ; take one row for each time.',
      { remedy: { timeline: true } },
    );
  const flat = new Map<Variable, Variable>();
  return arrays.flatMap((array): PickedArray[] => {
    const { variable, fields, quantity } = array;
    const named = variable.wideAxes.filter((axis) => !makesRows(axis));
    if (named.length === 0) return [array];
    const wideAxes = variable.wideAxes.filter(makesRows);
    // A copy would lose the variable's methods and getters.
    const flattened = memo(
      flat,
      variable,
      () => Object.create(variable, { wideAxes: { value: wideAxes } }) as Variable,
    );
    const suffix = suffixOf(array, named);
    return [...groupPlaces(fields.length, (place) => suffix(fields[place]))].map(([own, places]) => ({
      ...array,
      variable: flattened,
      fields: take(fields, places),
      unflattened: array,
      quantity: { ...quantity, name: withSuffix(quantity.name, own, arrays) },
    }));
  });
};
