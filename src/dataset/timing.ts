import type { Work } from '../io/work';
import type { Axis } from './axis';

/** What was done over a window to give its value. */
export type Process = 'instant' | 'sum' | 'mean' | 'maximum' | 'minimum' | 'other';

/** Hours. A window ends at its field's valid time, unless `ends` has its end beside each code. */
export interface Windows extends Axis {
  readonly ends?: Float64Array;
}

/** When a variable's fields are, in the same terms for every format. */
export interface Timing {
  /** The start of the forecast. */
  readonly run?: Axis;
  /** The time that a value is for. */
  readonly valid?: Axis;
  /** The start of a model's run that no axis gives, as WRF states it for a whole file. */
  readonly onlyRun?: number;
  readonly process: Process;
  /** The hours of each field's window, where the file states them. They may have to be read. */
  windows(work: Work): Promise<Windows | undefined>;
}
