import * as vscode from 'vscode';
import type { CallOptions } from '../jobs/engineClient';
import { asPlainText } from './wording';

/** Waits this long before showing a notification, so that quick work does not flash one. */
const QUIET_MS = 400;

/** Runs work that can be cancelled from a notification. */
export async function withProgress<Result>(
  title: string,
  run: (options: CallOptions) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  let reporter: vscode.Progress<{ message: string }> | undefined;
  const result = run({
    signal: controller.signal,
    onProgress: ({ message, fraction }) =>
      reporter?.report({ message: asPlainText(`${message}, ${Math.floor(100 * fraction)}%`) }),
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
