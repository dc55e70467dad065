import type { Progress } from '../io/work';

export interface CommonRequests {
  savePng(argument: { name: string; bytes: Uint8Array }): void;
  /** Stops all that the view's maps, plots and numbers are fetching. */
  stopFetching(argument: null): void;
}

/** What a request waits for, instead of failing: a press of the button beside its message. */
export interface QuestionRef {
  id: number;
  button: string;
}

/** Every page may ask this. It is true if what was refused can be asked for again. */
export interface QuestionRequests {
  accept(id: number): boolean;
}

export interface FetchingEvent {
  type: 'fetching';
  isOn: boolean;
  progress?: Progress;
}
