/**
 * - `usage`: the request is wrong.
 * - `input`: a file is missing, damaged or unsuited, or could not be fetched or written.
 * - `tooLarge`: the pick would fetch more than `maxFetchMegabytes`, or have more rows than memory holds.
 */
export type ErrorKind = 'usage' | 'input' | 'tooLarge';

/** Its message can be shown to a user: it names the file, the place and the remedy. */
export class GridpickError extends Error {
  override readonly name: string = 'GridpickError';
  readonly kind: ErrorKind;

  constructor(kind: ErrorKind, message: string) {
    super(message);
    this.kind = kind;
  }
}
