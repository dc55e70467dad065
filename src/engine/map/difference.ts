import { codeAt } from '../../dataset/axis';
import { withoutCodes } from '../../dataset/codes';
import type { Dataset, Field, Variable } from '../../dataset/dataset';
import { quantityOf, type Quantity } from '../../dataset/quantity';
import { areSameUnits, comparableUnit } from '../../dataset/units';
import { InputError } from '../../errors';
import { hasSameCells } from '../../grids/sameCells';
import type { Work } from '../../io/work';
import type { PickedLayer } from '../../views/map/probe';
import { isTime } from '../../views/roles';
import { fieldLike, fieldOf, isAtSameLevel, type ShownField } from '../../views/shownField';
import { placeText } from '../../views/title';
import type { FieldChoice } from '../../views/types';
import { windowAt, windowsOf } from '../../views/windows';

/** The same quantity in another file. */
export function namesakeIn(datasets: readonly Dataset[], { name, aliases, longName }: Variable): Variable {
  const all = datasets.flatMap(({ variables }) => variables).filter(({ count }) => count > 0);
  // A spread or a maximum has the alias of its plain quantity, but not the long name.
  const isAlias = (other: Variable): boolean => other.aliases[0] === aliases[0] && other.longName === longName;
  const found = all.find((other) => other.name === name) ?? all.find(isAlias);
  if (!found) throw new InputError(`${datasets[0].name} has no ${name} on a grid; choose another file.`);
  return found;
}

/** The field of a variable at the shown one's level and member: at the chosen time, or else at the most alike. */
export function fieldToSubtract(shown: ShownField, variable: Variable, time?: FieldChoice): ShownField {
  const alike = fieldLike(shown, variable);
  const kept = alike.sliders.filter((slider) => !isTime(slider)).map(({ name }) => [name, alike.labels[name]]);
  const labels = { ...(Object.fromEntries(kept) as ShownField['labels']), ...time?.labels };
  const field = time ? fieldOf(variable, { labels, changed: time.changed }) : alike;
  // Each of two files may hold one member, but two levels are not the same quantity.
  if (isAtSameLevel(shown, field) === false)
    throw new InputError(
      `${variable.fileOf(field.field)} has no ${variable.name} at ${placeText(shown).join(', ')} for this time.`,
    );
  return field;
}

/** Two totals from one start differ by what fell between them, and two of one length can be compared. Others mean nothing. */
export async function warnOfWindows(shown: Field, other: Field, work: Work): Promise<void> {
  const [own, theirs] = await Promise.all(
    [shown, other].map(async ({ variable, field }) => {
      const windows = await windowsOf(variable, work);
      if (!windows) return { hours: NaN, start: NaN };
      const { valid } = variable.timing;
      return { hours: codeAt(windows, field), ...windowAt(windows, field, valid ? codeAt(valid, field) : NaN) };
    }),
  );
  if (shown.variable.timing.process === 'sum' && Math.abs(own.hours - theirs.hours) > 0 && own.start !== theirs.start)
    work.warn(
      `These are sums over ${own.hours} and ${theirs.hours} hours from different starts, so their difference is no amount.`,
    );
}

/** From the other's units to the own. */
function converterOf(own: Quantity, other: Quantity, file: string): (value: number) => number {
  if (own.scale !== other.scale)
    throw new InputError(
      `${other.name} is "${other.longName}" in ${file}, and here "${own.longName}"; choose another file.`,
    );
  if (areSameUnits(own.units, other.units)) return (value) => value;
  const [to, from] = [comparableUnit(own), comparableUnit(other)];
  if (!to || !from || to.dimension !== from.dimension)
    throw new InputError(
      `${other.name} is in "${other.units}" in ${file}, and here in "${own.units}"; choose another file.`,
    );
  const shift = own.scale === 'absolute' ? from.offset - to.offset : 0;
  return (value) => (value * from.factor + shift) / to.factor;
}

/** Without an `other` it is empty. Directions differ by the shorter way round. */
export function differenceOf(own: PickedLayer, other?: PickedLayer, file = ''): PickedLayer {
  const { grid } = own;
  if (other && !hasSameCells(grid, other.grid))
    throw new InputError(
      `${file} is on another grid (${other.grid.shape}, not ${grid.shape}, or its cells are elsewhere); choose a file on the same.`,
    );
  const convert = other && converterOf(own.quantity, other.quantity, file);
  const subtract = async (read: (layer: PickedLayer) => Promise<Float64Array>): Promise<Float64Array> => {
    const values = withoutCodes(await read(own), own.quantity.meaning.codes);
    if (!other || !convert) return values.map(() => NaN);
    const others = withoutCodes(await read(other), other.quantity.meaning.codes);
    const differences = values.map((value, i) => value - convert(others[i]));
    return own.quantity.nature === 'direction'
      ? differences.map((turn) => turn - 360 * Math.round(turn / 360))
      : differences;
  };
  return {
    grid,
    quantity: { ...quantityOf(own.quantity), nature: 'scalar', scale: 'difference', meaning: {} },
    read: (at) => subtract((layer) => layer.read(at)),
    pick: (at) => subtract((layer) => layer.pick(at)),
  };
}
