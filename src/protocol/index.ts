/** The messages between the extension and its webviews. A webview asks; the extension answers, and tells it of changes. */
import type { QuestionRef } from './common';

export type * from './common';
export type * from './editor';
export type * from './results';

type AnyRequest = (argument: never) => unknown;
export type RequestArgument<Request> = Request extends AnyRequest ? Parameters<Request>[0] : never;
export type RequestResult<Request> = Request extends AnyRequest ? ReturnType<Request> : never;

export interface ToExtension {
  id: number;
  method: string;
  argument: unknown;
}

/** Every request gets exactly one reply. */
export type ToWebview<Event> =
  | { type: 'reply'; id: number; result?: unknown; error?: string; question?: QuestionRef }
  | { type: 'event'; event: Event };
