import { EngineError } from '../../jobs/engineClient';
import { Question } from '../question';
import { mostUnaskedBytes } from './settings';

/** Sizes may be estimates, and the next field is seldom just as large as this one. */
const SLACK = 2;

/** How much each call of one task may fetch. Once the user has agreed to a size, its like is not asked about again. */
export class Allowance {
  private agreed = 0;

  /** `share` is the part of the setting that applies. */
  constructor(private readonly share = 1) {}

  /** Throws a question where the call needs more. */
  async within<Result>(call: (mostFetchedBytes: number) => Promise<Result>): Promise<Result> {
    try {
      return await call(Math.max(this.agreed, this.share * mostUnaskedBytes()));
    } catch (error) {
      if (!(error instanceof EngineError) || error.fault.kind !== 'tooMuch') throw error;
      throw new Question(error.message, 'Fetch', () => {
        this.agreed = Math.max(this.agreed, SLACK * (error.fault.bytes ?? Infinity));
        return true;
      });
    }
  }
}
