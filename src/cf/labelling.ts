import { memo, product } from '../collections';
import { axisOfLabels, labelOf, type Axis } from '../dataset/axis';
import type { LabelInfo } from '../dataset/labels';
import { LEAD_NAME } from '../dataset/leads';
import type { Work } from '../io/work';
import { checkLimit, LIMITS } from '../limits';
import { bareAxis, coordinateVariable, dimensionsOf, isPressure, isTimeDimension, readAxis } from './axes';
import type { Location } from './positions/location';
import { isNumeric, leafName, leafOf, text, type RawFile, type RawVariable } from './raw/file';
import { stridesOf } from './raw/shape';
import { namedCoordinates } from './references';
import { timeUnitsOf } from './time/units';
import type { GridLayout } from './variable';

/** A label's codes along the dimensions that it runs along. One from a scalar coordinate has none. */
interface Along {
  axis: Axis;
  dimensions: readonly string[];
  coordinate?: RawVariable;
}

/** The dimensions that a variable's grid does not span, with how many fields apart the indices of each are. */
export function fieldDimensions(
  { dimensions, shape }: RawVariable,
  location: Location,
): { dimension: string; size: number; stride: number }[] {
  const axes = [...shape.keys()].filter((axis) => !location.dimensions.includes(dimensions[axis]));
  const strides = stridesOf(axes.map((axis) => shape[axis]));
  return axes.map((axis, place) => ({ dimension: dimensions[axis], size: shape[axis], stride: strides[place] }));
}

/** Room is made for a variable's fields, so a damaged header must not claim too many. */
export function checkSize(variable: RawVariable, location: Location): void {
  const sizes = fieldDimensions(variable, location).map(({ size }) => size || 1);
  const count = product(sizes);
  checkLimit(count, variable.mostFields ?? LIMITS.fieldsInVariable, 'fields');
  for (const size of sizes) checkLimit(size, LIMITS.fieldsInVariable, 'fields');
  if (count > LIMITS.fieldsInCutVariable) variable.checkIsWhole?.();
}

/** A variable along an unlimited dimension may be shorter or longer than its coordinate. Without one, the index is the label. */
function fitted({ axis, coordinate }: Along, size: number): Float64Array {
  if (coordinate && axis.codes.length >= size) return axis.codes.subarray(0, size);
  const codes = new Float64Array(size).map((_, index) => (coordinate ? NaN : index));
  codes.set(axis.codes);
  return codes;
}

/** A label over several dimensions, such as the valid time of each run and step, has a code for each of the fields that they span. */
function spread(
  { axis, dimensions, coordinate }: Along,
  all: ReturnType<typeof fieldDimensions>,
): Pick<Axis, 'codes' | 'stride'> {
  const own = dimensions.map((name) => all.filter(({ dimension }) => dimension === name)[0]);
  const stride = Math.min(...own.map((along) => along.stride)) || 1;
  const shape = coordinate?.shape ?? [];
  const strides = stridesOf(shape);
  const codes = new Float64Array(Math.max(...own.map((along) => along.stride * along.size)) / stride).map(
    (_, place) => {
      const indices = own.map((along) => Math.floor((place * stride) / along.stride) % along.size);
      return indices.some((index, i) => index >= shape[i])
        ? NaN
        : axis.codes[indices.reduce((sum, index, i) => sum + index * strides[i], 0)];
    },
  );
  return { codes, stride };
}

/** A plain `time` beside a lead may be either, so it has to say that it is the run, but for WeatherBench's. */
function isRunOf(dates: RawVariable | undefined, lead: RawVariable): boolean {
  if (!dates || timeUnitsOf(lead)) return false;
  if (text(dates, 'standard_name') === 'forecast_reference_time') return true;
  const name = leafName(dates);
  return name === 'time'
    ? leafName(lead) === 'prediction_timedelta'
    : /^(init(ialization)?_time(_utc)?|(forecast_)?reference_time)$/.test(name);
}

/** Gives the variables of one file their axes. Those with the same dimensions share one list. */
export class Labelling {
  private readonly known = new Map<string | RawVariable, Promise<Along>>();
  private readonly lists = new Map<string, readonly Axis[]>();
  private readonly used = new Set<Along>();

  constructor(
    private readonly file: RawFile,
    private readonly work: Work,
  ) {}

  /** Every label in use, in the order of first use. */
  get labels(): LabelInfo[] {
    const all = [...this.used].map(({ axis: { name, units, role, calendar } }) => ({ name, units, role, calendar }));
    return [...new Map(all.map((label) => [JSON.stringify(label), label])).values()];
  }

  /** Reads the variable's coordinates. The function that it returns makes its axes, once any renaming is done. */
  async read(
    variable: RawVariable,
    location: Location,
  ): Promise<() => Pick<GridLayout, 'count' | 'axes' | 'coordinates'>> {
    const dimensions = fieldDimensions(variable, location);
    const labels = await this.labelsOf(
      variable,
      dimensions.map(({ dimension }) => dimension),
    );
    checkSize(variable, location);
    for (const label of labels) this.used.add(label);

    const toAxis = (label: Along): Axis => {
      if (label.dimensions.length > 1) return { ...label.axis, ...spread(label, dimensions), isDeclared: true };
      const { size = 1, stride = 1 } = dimensions.find(({ dimension }) => dimension === label.dimensions[0]) ?? {};
      return { ...label.axis, codes: fitted(label, size), stride, isDeclared: true };
    };
    return () => {
      const key = JSON.stringify([dimensions, labels.map(({ coordinate }) => coordinate?.name)]);
      const axes = memo(this.lists, key, () => labels.map(toAxis));
      const coordinates = labels.map(({ coordinate }) => coordinate);
      return { count: product(dimensions.map(({ size }) => size)), axes, coordinates };
    };
  }

  /** Calls a lone date label as the files before this one do, so that `time` and `valid_time` make one series. */
  renameDate(name: string): void {
    const dates = [...this.used].filter(({ axis }) => axis.calendar);
    if (dates.length === 1 && !this.labels.some((label) => label.name === name))
      dates[0].axis = { ...dates[0].axis, name };
  }

  private nameOf(name: string): string {
    return this.file.sharesLabels ? leafOf(name) : name;
  }

  private async labelsOf(variable: RawVariable, dimensions: string[]): Promise<Along[]> {
    const labels: Along[] = [];
    for (const dimension of dimensions) labels.push(await this.ofDimension(dimension));
    const named = namedCoordinates(this.file, variable);
    const lastDate = labels.findLastIndex(({ axis }) => axis.calendar);
    const time = this.auxiliaryTime(named, dimensions, lastDate >= 0);
    if (time) labels.splice(lastDate + 1, 0, await this.ofCoordinate(time, true));
    // Without the one lead that it was cut to, a run would pass for the valid time.
    const dates = labels.filter(({ axis }) => axis.calendar);
    const lead = named.find((own) => own.shape.length === 0 && isNumeric(own.type) && LEAD_NAME.test(leafName(own)));
    const own =
      lead && dates.length === 1 && isRunOf(dates[0].coordinate, lead) && (await this.ofCoordinate(lead, false));
    if (own && !Number.isNaN(own.axis.codes[0])) labels.push(own);
    // One file a level makes a sounding only if the level is a label.
    const level = named.find((coordinate) => coordinate.shape.length === 0 && isPressure(coordinate));
    if (level) labels.push(await this.ofCoordinate(level, false));
    const version = named.find(
      (own) =>
        leafName(own) === 'expver' &&
        !dimensions.includes(own.name) &&
        dimensionsOf(own).length <= 1 &&
        dimensionsOf(own).every((along) => dimensions.includes(along)),
    );
    return version ? [...labels, await this.ofVersion(version)] : labels;
  }

  /** ERA5's final and preliminary times, as the numbers that they have in GRIB. */
  private ofVersion(coordinate: RawVariable): Promise<Along> {
    return memo(this.known, coordinate, async () => {
      const read = await readAxis('expver', coordinate, false, this.work);
      const labels = Array.from(read.codes, (code) => labelOf(read, code)).map((label) =>
        /^\d+$/.test(String(label)) ? Number(label) : label,
      );
      const axis = axisOfLabels({ name: 'expver', units: '', role: 'other', isQuiet: true }, labels);
      return { axis, dimensions: dimensionsOf(coordinate), coordinate };
    });
  }

  private ofDimension(dimension: string): Promise<Along> {
    return memo(this.known, dimension, async () => {
      const [coordinate, isTime] = [coordinateVariable(this.file, dimension), isTimeDimension(this.file, dimension)];
      const name = this.nameOf(dimension);
      const axis = coordinate ? await readAxis(name, coordinate, isTime, this.work) : bareAxis(name, isTime);
      return { axis, dimensions: [dimension], coordinate };
    });
  }

  private ofCoordinate(coordinate: RawVariable, isTime: boolean): Promise<Along> {
    return memo(this.known, coordinate, async () => ({
      // THREDDS names a valid time after one of its own dimensions.
      axis: await readAxis(
        coordinate.dimensions.includes(coordinate.name) ? 'valid_time' : this.nameOf(coordinate.name),
        coordinate,
        isTime,
        this.work,
      ),
      dimensions: dimensionsOf(coordinate),
      coordinate,
    }));
  }

  /** A date that is no dimension's coordinate. Without it files of one time have no order, and a forecast no valid time. */
  private auxiliaryTime(named: RawVariable[], dimensions: string[], hasDates: boolean): RawVariable | undefined {
    const dated = (candidates: readonly RawVariable[]): RawVariable[] =>
      candidates.filter(
        (own) =>
          isNumeric(own.type) &&
          own.dimensions.every((along) => dimensions.includes(along)) &&
          (own.shape.length > 1 || !dimensions.includes(own.name)) &&
          text(own, 'standard_name') !== 'forecast_period' &&
          timeUnitsOf(own),
      );
    const own = dated(named);
    const isValid = (coordinate: RawVariable): boolean =>
      leafName(coordinate) === 'valid_time' ||
      (coordinate.shape.length > 1 && text(coordinate, 'standard_name') !== 'forecast_reference_time');
    const valid =
      own.find(isValid) ??
      dated(this.file.variables).find(
        (other) =>
          other.shape.length > 1 && (leafName(other) === 'valid_time' || other.dimensions.includes(other.name)),
      );
    if (valid || hasDates) return valid;
    const unnamed = dated(this.file.variables).filter(({ shape }) => shape.length === 1);
    return (
      own.find((coordinate) => text(coordinate, 'standard_name') === 'time') ??
      own[0] ??
      (unnamed.length === 1 ? unnamed[0] : undefined)
    );
  }
}
