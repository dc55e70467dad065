import { GREGORIAN } from '../dataset/calendar';
import type { Label, LabelInfo } from '../dataset/labels';
import type { Work } from '../io/work';
import { isNumeric, leafName, text, type RawFile, type RawVariable } from './raw/file';
import { readDecimals, readPhysical } from './packing';
import { decodeTextTimes, decodeTimes, timeUnitsOf } from './time';

/** The labels along a dimension. */
export interface LabelAxis {
  info: LabelInfo;
  /** Absent where the index is the label. */
  values?: (Label | undefined)[];
}

const TIME_NAME = /^(x?time|t|valid_?time|time_?(counter|step|stamp)|ocean_time|date)s?\d*$/i;
const PRESSURE_UNITS = /^([hk]?pa|mb|mbars?|millibars?|(hecto)?pascals?)$/i;

/** A character variable's last dimension is the length of its strings. */
export function dimensionsOf(variable: RawVariable): readonly string[] {
  return variable.type === 'char' ? variable.dimensions.slice(0, -1) : variable.dimensions;
}

export function coordinateVariable(file: RawFile, dimension: string): RawVariable | undefined {
  const along = file.variables.filter(
    (variable) => variable.type !== 'other' && String(dimensionsOf(variable)) === dimension,
  );
  // WRF keeps its times in Times, and MPAS in xtime.
  return (
    along.find(({ name }) => name === dimension) ??
    along.find((variable) => variable.type === 'char' && /^(Times|xtime)$/.test(leafName(variable)))
  );
}

export function isTimeDimension(file: RawFile, dimension: string): boolean {
  const coordinate = coordinateVariable(file, dimension);
  return (
    TIME_NAME.test(leafName({ name: dimension })) ||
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
    /^(z|lev(el)?|height|alt(itude)?|bottom_top(_stag)?|s_rho|s_w|nVertLevels)\d*$/i.test(name) ||
    /^(height|altitude)$/.test(standardName);
  return isVertical || (coordinate && text(coordinate, 'axis') === 'Z') ? 'height' : 'other';
}

/** A coordinate's values as labels: dates where they can be decoded, and otherwise as stored, with their units. */
export async function readLabels(
  name: string,
  coordinate: RawVariable,
  isTime: boolean,
  work: Work,
): Promise<Required<LabelAxis>> {
  if (!isNumeric(coordinate.type)) {
    const texts = coordinate.strings();
    const dates = isTime ? decodeTextTimes(texts) : undefined;
    return {
      info: { name, units: '', role: isTime ? 'time' : 'other', calendar: dates && GREGORIAN.name },
      values: dates ?? texts,
    };
  }
  const units = timeUnitsOf(coordinate);
  const dates = units && decodeTimes(await readPhysical(coordinate, work), units, coordinate.type === 'float');
  if (dates) return { info: { name, units: '', role: 'time', calendar: units.calendar.name }, values: dates };
  const values = Array.from(await readDecimals(coordinate, work), (value) => (Number.isNaN(value) ? undefined : value));
  return {
    info: {
      name,
      units: text(coordinate, 'units'),
      role: isTime ? 'time' : verticalRole(leafName({ name }), coordinate),
    },
    values,
  };
}

export async function readLabelAxis(file: RawFile, dimension: string, work: Work): Promise<LabelAxis> {
  const coordinate = coordinateVariable(file, dimension);
  const isTime = isTimeDimension(file, dimension);
  if (coordinate) return readLabels(dimension, coordinate, isTime, work);
  return {
    info: {
      name: dimension,
      units: '',
      role: isTime ? 'time' : verticalRole(leafName({ name: dimension }), undefined),
    },
  };
}
