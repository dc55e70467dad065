import { InputError } from '../errors';

/** The field has cells, but their positions are in another file. The interface offers to look for it. */
export class MissingPositionsError extends InputError {
  constructor(message: string) {
    super(message, { coordinates: null });
  }
}
