import type { Work } from '../io/work';
import type { Axis } from './axis';

/** What was done over a window to give its value. */
export type Process = 'instant' | 'sum' | 'mean' | 'maximum' | 'minimum' | 'other';

/** When a variable's fields are, in the same terms for every format. The axes are among the variable's own. */
export interface Timing {
  /** The start of the forecast. */
  readonly run?: Axis;
  /** The time that a value is for. */
  readonly valid?: Axis;
  readonly process: Process;
  /** The hours of each field's window, where the file states them. They may have to be read. */
  windows(work: Work): Promise<Axis | undefined>;
}
