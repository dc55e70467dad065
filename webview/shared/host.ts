import type {
  QuestionRef,
  QuestionRequests,
  RequestArgument,
  RequestResult,
  ToExtension,
  ToWebview,
} from '../../src/protocol';

declare function acquireVsCodeApi(): {
  postMessage(message: ToExtension): void;
  getState(): Record<string, unknown> | undefined;
  setState(state: Record<string, unknown>): void;
};

export const vscode = acquireVsCodeApi();

/** No failure: the request waits for the user to press a button. */
export class Unanswered extends Error {
  constructor(
    message: string,
    readonly button: string,
    readonly accept: () => void,
  ) {
    super(message);
  }
}

/** Several parts of a page may wait for the same answer. */
export const acceptListeners = new Set<() => void>();

/** The extension, as a page sees it. */
export class Host<Requests, Event> {
  private readonly waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  private readonly listeners = new Set<(event: Event) => void>();
  // A reply to the page that was here before a reload must not be taken for one to this page.
  private nextId = Date.now();

  constructor() {
    window.addEventListener('message', ({ data }: MessageEvent<ToWebview<Event>>) => {
      if (data.type === 'event') return this.listeners.forEach((listener) => listener(data.event));
      const request = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if (data.error === undefined) request?.resolve(data.result);
      else request?.reject(data.question ? this.unanswered(data.error, data.question) : new Error(data.error));
    });
  }

  ask<Name extends keyof Requests & string>(
    method: Name,
    argument: RequestArgument<Requests[Name]>,
  ): Promise<RequestResult<Requests[Name]>> {
    const id = this.nextId++;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve, reject });
      vscode.postMessage({ id, method, argument });
    });
  }

  /** For an action whose failure the extension reports by itself. */
  tell<Name extends keyof Requests & string>(method: Name, argument: RequestArgument<Requests[Name]>): void {
    this.ask(method, argument).catch(() => {});
  }

  /** Returns the function that stops listening. */
  listen(listener: (event: Event) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private unanswered(message: string, { id, button }: QuestionRef): Unanswered {
    const accept = async (): Promise<void> => {
      if (await (this as Host<unknown, Event> as Host<QuestionRequests, Event>).ask('accept', id))
        acceptListeners.forEach((listener) => listener());
    };
    return new Unanswered(message, button, () => void accept().catch(() => {}));
  }
}
