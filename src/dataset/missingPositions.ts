import { distinct } from '../collections';
import { InputError, listed } from '../errors';
import type { Positions } from './dataset';

/** The field has cells, but their positions are in another file. The interface offers to look for it. */
export class MissingPositionsError extends InputError {}

/** `advice` is to name that file. A user who just has is told instead why it did not serve. */
export function missingPositions(lack: string, offered: readonly Positions[], advice: string): MissingPositionsError {
  if (offered.length === 0) return new MissingPositionsError(`${lack}; ${advice}.`, { coordinates: null });
  const shapes = distinct(offered.map(({ shape }) => shape.join(' × ') || '1'));
  return new MissingPositionsError(
    `${lack}, and the positions given are of another grid (${listed(shapes, 4)} cells); use those of its own.`,
  );
}
