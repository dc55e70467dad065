import type { Engine } from '../engine/engine';
import type { Advice } from '../errors';
import type { Need } from '../io/traffic';
import type { Progress } from '../io/work';
import type { ColumnChoice } from '../stations/stations';

export type Method = keyof Engine;
export type ArgumentOf<Name extends Method> = Parameters<Engine[Name]>[0];
export type ResultOf<Name extends Method> = Awaited<ReturnType<Engine[Name]>>;

/** An error as plain data. `kind` says what the interface can offer. */
export interface Fault extends Advice {
  kind: 'input' | 'columns' | 'positions' | 'lost' | 'tooMuch' | 'cancelled' | 'crash';
  columns?: ColumnChoice[];
  /** How much a job of the kind `tooMuch` would fetch, as far as it knew. */
  bytes?: number;
  stack?: string;
}

export const CANCELLED: Fault = { kind: 'cancelled', message: 'Cancelled.' };

export type ToThread =
  | { type: 'call'; id: number; method: Method; argument: unknown; mostFetchedBytes?: number }
  | { type: 'cancel'; id: number };

export type FromThread = { id: number } & (
  | { type: 'result'; result: unknown }
  | { type: 'fault'; fault: Fault }
  | { type: 'progress'; progress: Progress }
  | { type: 'need'; need: Need }
  | { type: 'changed' }
);
