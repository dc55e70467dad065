import { axisOfLabels, type Axis } from '../dataset/axis';
import { GREGORIAN, type Calendar } from '../dataset/calendar';
import type { LabelInfo } from '../dataset/labels';
import type { Work } from '../io/work';
import { isTimeFlag, readTimeFlags } from './ioapi/times';
import { readDecimals, readPhysical } from './packing';
import { isNumeric, leafName, leafOf, text, type RawFile, type RawVariable } from './raw/file';
import { decodeTextTimes, decodeTimes, timeUnitsOf } from './time/units';

const TIME_NAME = /^(x?time|t|valid_?time|time_?(counter|step|stamp)|tstep|ocean_time|date)s?\d*$/i;
const PRESSURE_UNITS = /^([hk]?pa|mb|mbars?|millibars?|(hecto)?pascals?)$/i;

/** A character variable's last dimension is the length of its strings. */
export function dimensionsOf(variable: RawVariable): readonly string[] {
  return variable.type === 'char' ? variable.dimensions.slice(0, -1) : variable.dimensions;
}

export function coordinateVariable(file: RawFile, dimension: string): RawVariable | undefined {
  const along = file.variables.filter(
    (variable) => variable.type !== 'other' && String(dimensionsOf(variable)) === dimension,
  );
  const own = along.find(({ name }) => name === dimension);
  // WRF keeps its times in Times, MPAS in xtime and CMAQ in TFLAG. Tools that cut their files add a bare count beside them.
  const dates =
    along.find((variable) => !isNumeric(variable.type) && /^(Times|xtime)$/.test(leafName(variable))) ??
    file.variables.find((variable) => variable.dimensions[0] === dimension && isTimeFlag(variable));
  return dates && !(own && timeUnitsOf(own)) ? dates : own;
}

export function isTimeDimension(file: RawFile, dimension: string): boolean {
  const coordinate = coordinateVariable(file, dimension);
  return (
    TIME_NAME.test(leafOf(dimension)) ||
    (coordinate !== undefined && (text(coordinate, 'axis') === 'T' || / since /i.test(text(coordinate, 'units'))))
  );
}

export function isPressure(coordinate: RawVariable): boolean {
  return PRESSURE_UNITS.test(text(coordinate, 'units'));
}

function verticalRole(name: string, coordinate: RawVariable | undefined): LabelInfo['role'] {
  const [units, positive, standardName] = ['units', 'positive', 'standard_name'].map((key) =>
    coordinate ? text(coordinate, key).toLowerCase() : '',
  );
  if (PRESSURE_UNITS.test(units)) return 'pressure';
  if (positive) return positive === 'down' ? 'depth' : 'height';
  if (/depth|^soil_layers/i.test(name) || standardName === 'depth') return 'depth';
  const isVertical =
    /^(z|lev(el)?|height|alt(itude)?|lay|bottom_top(_stag)?|s_rho|s_w|nVertLevels)\d*$/i.test(name) ||
    /^(height|altitude)$/.test(standardName);
  return isVertical || (coordinate && text(coordinate, 'axis') === 'Z') ? 'height' : 'other';
}

/** A coordinate's values as labels: dates where they can be decoded, and otherwise as stored, with their units. */
export async function readAxis(name: string, coordinate: RawVariable, isTime: boolean, work: Work): Promise<Axis> {
  const ofDates = (codes: Float64Array, { name: calendar }: Calendar): Axis => ({
    name,
    units: '',
    role: 'time',
    calendar,
    codes,
    stride: 1,
  });
  if (isTimeFlag(coordinate)) {
    const dates = await readTimeFlags(coordinate, work);
    // A file that does not change with time has zeros there.
    return dates.every(Number.isNaN)
      ? { ...bareAxis(name, true), codes: dates.map((_, step) => step) }
      : ofDates(dates, GREGORIAN);
  }
  if (!isNumeric(coordinate.type)) {
    const texts = await coordinate.strings(work);
    const dates = isTime ? decodeTextTimes(texts) : undefined;
    return dates
      ? ofDates(dates, GREGORIAN)
      : axisOfLabels({ name, units: '', role: isTime ? 'time' : 'other' }, texts);
  }
  const units = timeUnitsOf(coordinate);
  const dates = units && decodeTimes(await readPhysical(coordinate, work), units, coordinate.type === 'float');
  if (dates) return ofDates(dates, units.calendar);
  const role = isTime ? 'time' : verticalRole(leafOf(name), coordinate);
  return { name, units: text(coordinate, 'units'), role, codes: await readDecimals(coordinate, work), stride: 1 };
}

/** For a dimension that has no coordinate, and so no codes of its own. */
export function bareAxis(name: string, isTime: boolean): Axis {
  const role = isTime ? 'time' : verticalRole(leafOf(name), undefined);
  return { name, units: '', role, codes: new Float64Array(0), stride: 1 };
}
