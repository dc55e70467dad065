import type { RefObject } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState, type Dispatch, type StateUpdater } from 'preact/hooks';
import { messageOf } from '../../src/errors';
import { acceptListeners, Unanswered, vscode } from './host';

export function save(key: string, value: unknown): void {
  vscode.setState({ ...vscode.getState(), [key]: value });
}

/** State that survives hiding the tab and reloading the window. */
export function useSaved<Value>(key: string, initial: Value): [Value, Dispatch<StateUpdater<Value>>] {
  const [value, setValue] = useState(() => (vscode.getState()?.[key] as Value | undefined) ?? initial);
  useEffect(() => save(key, value), [key, value]);
  return [value, setValue];
}

/** Why a request has no result. */
export interface Failure {
  error?: string;
  /** Set where it only waits for the user. */
  question?: Unanswered;
}

export function failureOf(error: unknown): Failure {
  return { error: messageOf(error), question: error instanceof Unanswered ? error : undefined };
}

/** A number that grows when a refused request may be tried again. */
export function useTries(question: Unanswered | undefined): number {
  const [tries, setTries] = useState(0);
  useLayoutEffect(() => {
    if (!question) return;
    const listener = (): void => setTries((last) => last + 1);
    acceptListeners.add(listener);
    return () => acceptListeners.delete(listener);
  }, [question]);
  return tries;
}

export interface Answer<Result> extends Failure {
  /** The last that arrived. It stays while the next is on its way. */
  result?: Result;
  isPending: boolean;
}

/**
 * Asks again whenever `inputs` change, with one request under way at a time. Those that are overtaken while they wait
 * are never sent, so dragging a slider costs only as many frames as can be drawn.
 */
export function useAnswer<Result>(ask: (() => Promise<Result>) | undefined, inputs: unknown[]): Answer<Result> {
  const [answer, setAnswer] = useState<Answer<Result>>({ isPending: ask !== undefined });
  const line = useRef<{ isBusy: boolean; next?: () => Promise<Result>; isWanted: boolean }>({
    isBusy: false,
    isWanted: false,
  }).current;
  const drain = async (): Promise<void> => {
    line.isBusy = true;
    for (let request; (request = line.next);) {
      line.next = undefined;
      const outcome = await request().then((result) => ({ result }), failureOf);
      if (line.isWanted && !('error' in outcome && line.next))
        setAnswer({ ...outcome, isPending: line.next !== undefined });
    }
    line.isBusy = false;
  };
  const tries = useTries(answer.question);
  useLayoutEffect(() => {
    line.next = ask;
    line.isWanted = ask !== undefined;
    setAnswer((last) => (ask ? { ...(last.question ? {} : last), isPending: true } : { isPending: false }));
    if (!line.isBusy) void drain();
  }, [...inputs, tries]);
  return answer;
}

export interface Size {
  width: number;
  height: number;
}

export function useSize(element: RefObject<HTMLElement>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const measure = (): void => {
      const [width, height] = [element.current?.clientWidth ?? 0, element.current?.clientHeight ?? 0];
      setSize((last) => (last.width === width && last.height === height ? last : { width, height }));
    };
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    measure();
    return () => observer.disconnect();
  }, []);
  return size;
}
