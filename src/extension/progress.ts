import * as vscode from 'vscode';
import type { CallOptions } from '../jobs/engineClient';
import { askingInDialogs } from './question';
import { Allowance } from './remote/allowance';
import { asPlainText } from './plainText';

/** Waits this long before showing a notification, so that quick work does not flash one. */
const QUIET_MS = 400;

async function withNotification<Result>(
  title: string,
  run: (options: CallOptions) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  let reporter: vscode.Progress<{ message: string }> | undefined;
  const result = run({
    signal: controller.signal,
    onProgress: ({ message, fraction }) =>
      reporter?.report({ message: asPlainText(fraction > 0 ? `${message}, ${Math.floor(100 * fraction)}%` : message) }),
  });
  const timer = setTimeout(() => {
    void vscode.window.withProgress(
      { location: vscode.ProgressLocation.Notification, title: asPlainText(title), cancellable: true },
      (progress, token) => {
        reporter = progress;
        token.onCancellationRequested(() => controller.abort());
        return result.catch(() => {});
      },
    );
  }, QUIET_MS);
  try {
    return await result;
  } finally {
    clearTimeout(timer);
  }
}

/** Runs work that can be cancelled from a notification. A dialog asks before it fetches much. */
export function withProgress<Result>(title: string, run: (options: CallOptions) => Promise<Result>): Promise<Result> {
  const allowance = new Allowance();
  return askingInDialogs(() =>
    allowance.within((mostFetchedBytes) => withNotification(title, (call) => run({ ...call, mostFetchedBytes }))),
  );
}
