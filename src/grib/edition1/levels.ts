import { CENTRE } from '../centres';
import { withAnySign, type Octets } from '../octets';
import type { Level } from '../product';

type Convert = (coded: number) => number;
const times =
  (factor: number): Convert =>
  (coded) =>
    Number((coded * factor).toPrecision(12));
const same = times(1);
const fromBelow1100: Convert = (coded) => (1100 - coded) * 100;

/** Table 3 of edition 1: the type in code table 4.5, and how to get its units. A layer has a conversion for each octet. */
const LEVELS: Record<number, [type: number, first: Convert, second?: Convert] | undefined> = {
  20: [20, times(0.01)],
  100: [100, times(100)],
  101: [100, times(1000), times(1000)],
  102: [101, same],
  103: [102, same],
  104: [102, times(100), times(100)],
  105: [103, same],
  106: [103, times(100), times(100)],
  107: [104, times(1e-4)],
  108: [104, times(0.01), times(0.01)],
  109: [105, same],
  110: [105, same, same],
  111: [106, times(0.01)],
  112: [106, times(0.01), times(0.01)],
  113: [107, same],
  114: [107, (coded) => 475 - coded, (coded) => 475 - coded],
  115: [108, times(100)],
  116: [108, times(100), times(100)],
  // Negative in the southern hemisphere.
  117: [109, (coded) => times(1e-9)(withAnySign(coded, 2))],
  119: [111, times(1e-4)],
  120: [111, times(0.01), times(0.01)],
  121: [100, fromBelow1100, fromBelow1100],
  125: [103, times(0.01)],
  128: [104, (coded) => (1100 - coded) / 1000, (coded) => (1100 - coded) / 1000],
  141: [100, times(1000), fromBelow1100],
  160: [160, same],
  200: [200, same],
  201: [201, same],
};

/** Added to a type that has no counterpart, so that it is not taken for the GRIB2 type of that number. */
export const EDITION_1_TYPES = 1000;
const ECMWF_PASCALS = 210;

export function readLevel(section: Octets, centre: number): Level {
  const type = section.unsigned(10);
  const value = section.unsigned(11, 2);
  if (type === ECMWF_PASCALS && centre !== CENTRE.ncep) return { type: 100, value };
  const known = LEVELS[type];
  // The named surfaces, and NCEP's own, have the same numbers in both editions.
  if (!known)
    return { type: type <= 9 || (type > 200 && centre === CENTRE.ncep) ? type : type + EDITION_1_TYPES, value };
  const [counterpart, first, second] = known;
  if (!second) return { type: counterpart, value: first(value) };
  // ECMWF's deepest soil layer is too deep for an octet, and has its bottom missing.
  const secondValue = type === 112 && section.isMissing(12) ? undefined : second(section.unsigned(12));
  return { type: counterpart, value: first(section.unsigned(11)), secondType: counterpart, secondValue };
}
