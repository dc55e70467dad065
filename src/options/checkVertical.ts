import { UsageError } from '../errors';
import type { PickOptions } from './options';

const DERIVABLE = ['rh', 'dewpoint'] as const;
export type Derivable = (typeof DERIVABLE)[number];

/** No air on Earth is at a higher pressure, so a larger number is likely to be in pascals. */
const MOST_HECTOPASCALS = 1200;

export function checkVertical({ height = [], pressure = [], derive = [] }: PickOptions): void {
  if (height.length > 0 && pressure.length > 0)
    throw new UsageError('A row is at a height or at a pressure; ask for one of them, and pick again for the other.');
  if (!height.every((metres) => metres > 0 && Number.isFinite(metres)))
    throw new UsageError('Heights are metres above the ground; list positive numbers with commas, as in 80,140.');
  if (!pressure.every((hectopascals) => hectopascals > 0 && hectopascals <= MOST_HECTOPASCALS))
    throw new UsageError(
      `Pressures are in hPa; list positive numbers up to ${MOST_HECTOPASCALS} with commas, as in 925,600.`,
    );
  const unknown = derive.find((name) => !DERIVABLE.some((known) => known === name));
  if (unknown !== undefined) throw new UsageError(`"${unknown}" cannot be derived; use ${DERIVABLE.join(' or ')}.`);
}
