import { InputError } from '../../errors';

/** Why a file's coordinates give no positions. `FileGrids` adds the file's name. */
export class UnplacedError extends InputError {
  /** Without `advice`, the way out is another file's positions. */
  constructor(
    cause: string,
    readonly advice?: string,
  ) {
    super(cause);
  }
}
