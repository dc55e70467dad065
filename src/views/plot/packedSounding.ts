/** A message to a page keeps NaN only in typed arrays. Anywhere else it arrives as null, which would be drawn as zero. */
import { inParts } from '../../collections';
import type { AirLevel, PackedSounding, Sounding } from './types';

const PARTS = ['level', 'pressure', 'temperature', 'dewpoint', 'east', 'north', 'altitude'] as const;

export function pack({ name, isSouthern, ground, levels }: Sounding): PackedSounding {
  const numbers = Float64Array.from([ground, ...levels.flatMap((level) => PARTS.map((part) => level[part]))]);
  return { name, isSouthern, numbers };
}

export function unpack({ name, isSouthern, numbers }: PackedSounding): Sounding {
  const levelFrom = (start: number): AirLevel => {
    const [level, pressure, temperature, dewpoint, east, north, altitude] = numbers.subarray(1 + start);
    return { level, pressure, temperature, dewpoint, east, north, altitude };
  };
  return { name, isSouthern, ground: numbers[0], levels: inParts(numbers.length - 1, PARTS.length, levelFrom) };
}
