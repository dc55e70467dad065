import { withSign } from '../octets';
import type { Product } from '../record';
import { addUnits, secondsOfUnit, timeOf, type Times } from '../time';

const MISSING = 0xffffffff;
const FORECAST_TIME_OCTETS = 4;

/** A year of two octets, and then an octet each for the month down to the second. */
export function dateAt<Result>(
  view: DataView,
  at: number,
  make: (...parts: Parameters<typeof timeOf>) => Result,
): Result {
  const octet = (offset: number): number => view.getUint8(at + offset);
  return make(view.getUint16(at), octet(2), octet(3), octet(4), octet(5), octet(6));
}

/** The stated end of the interval is the valid time: NDFD's forecast time is not the interval's start. */
function readInterval(view: DataView, at: number, times: Times): void {
  const start = times.valid;
  const ranges = view.getUint8(at + 7);
  const unit = view.getUint8(at + 14);
  const length = view.getUint32(at + 15) === MISSING ? 0 : view.getUint32(at + 15);
  const unitSeconds = secondsOfUnit(2, unit);
  const end = dateAt(view, at, timeOf);
  times.valid = Number.isNaN(end) ? addUnits(2, start, length, unit) : end;
  times.window = ranges === 1 && unitSeconds && length > 0 ? length * unitSeconds : times.valid - start;
}

/** From the section 4 that the product was read from, or its like, whose first octet is at `before + 1`. `times.run` is set. */
export function readTimes(
  { timeOctets, unknownTemplate }: Product,
  view: DataView,
  before: number,
  times: Times,
): void {
  times.valid = unknownTemplate === undefined ? times.run : NaN;
  times.window = NaN;
  for (const [octet, count] of timeOctets) {
    const at = before + octet;
    if (count !== FORECAST_TIME_OCTETS) readInterval(view, at, times);
    else if (view.getUint32(at) !== MISSING)
      times.valid = addUnits(2, times.run, withSign(view.getUint32(at), count), view.getUint8(at - 1));
  }
}
