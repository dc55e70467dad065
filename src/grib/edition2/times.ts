import { withAnySign } from '../octets';
import type { Product } from '../product';
import { addUnits, secondsOfUnit, timeOf, type Times } from '../times';

const MISSING = 0xffffffff;
export const END_OF_INTERVAL_OCTETS = 7;

/** A year of two octets, and then an octet each for the month down to the second. */
export function dateAt(view: DataView, at: number, make: typeof timeOf): number {
  const octet = (offset: number): number => view.getUint8(at + offset);
  return make(view.getUint16(at), octet(2), octet(3), octet(4), octet(5), octet(6));
}

/** The stated end of the interval is the valid time: NDFD's forecast time is not the interval's start. */
function readInterval(view: DataView, at: number, times: Times): void {
  const start = times.valid;
  const unit = view.getUint8(at + 14);
  const length = view.getUint32(at + 15) === MISSING ? 0 : withAnySign(view.getUint32(at + 15), 4);
  const unitSeconds = secondsOfUnit(2, unit);
  const end = dateAt(view, at, timeOf);
  times.valid = Number.isNaN(end) ? addUnits(2, start, length, unit) : end;
  const isOneRange = view.getUint8(at + 7) === 1;
  // Canada's analyses of rain count their interval backwards.
  times.window = Math.abs(isOneRange && unitSeconds && length !== 0 ? length * unitSeconds : times.valid - start);
}

/** NCEP's means of many runs, as in CFSR, keep edition 1's N, P2 and P2 − P1 in two time ranges. Their stated end is no date of theirs. */
function readSeries({ timeRange }: Product, view: DataView, at: number, times: Times): void {
  const [count, p2, span] = [15, 20, 27].map((offset) => view.getUint32(at + offset));
  timeRange?.place(times, { unit: view.getUint8(at + 14), p1: p2 - span, p2, count });
}

/** An interval states its end, which shows whether the reference time is what section 1 says. */
function countBack(times: Times, step: number, unit: number): void {
  if (Number.isNaN(times.window)) times.valid = times.run;
  if (times.valid === times.run) times.run = addUnits(2, times.valid - (times.window || 0), -step, unit);
}

/** From the section 4 that the product was read from, or its like, whose first octet is at `before + 1`. */
export function readTimes(product: Product, reference: number, view: DataView, before: number, times: Times): void {
  times.run = reference;
  times.valid = product.unknownTemplate === undefined ? reference : NaN;
  times.window = NaN;
  let step = 0;
  let unit = 0;
  for (const [octet, count] of product.timeOctets) {
    const at = before + octet;
    if (count === END_OF_INTERVAL_OCTETS) {
      if (product.timeRange) readSeries(product, view, at, times);
      else readInterval(view, at, times);
    } else {
      const stored = count === 2 ? view.getUint16(at) : view.getUint32(at);
      step = stored === MISSING ? 0 : withAnySign(stored, 4);
      unit = view.getUint8(at - 1);
      times.valid = addUnits(2, reference, step, unit);
    }
  }
  if (product.isDatedByValidTime) countBack(times, step, unit);
}
