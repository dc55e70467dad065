import * as vscode from 'vscode';
import { EngineError } from '../jobs/engineClient';
import { CANCELLED } from '../jobs/threadMessages';
import { asPlainText } from './plainText';

/** Work that waits for the user's word. A view shows it as a sentence with a button, and tries again once that is pressed. */
export class Question extends Error {
  constructor(
    message: string,
    readonly button: string,
    /** False if the user gives up after all. */
    readonly accept: () => boolean | Promise<boolean>,
  ) {
    super(message);
  }
}

/** For work that has no view to ask in. Declining cancels it. */
export async function askingInDialogs<Result>(run: () => Result | Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      return await run();
    } catch (error) {
      if (!(error instanceof Question)) throw error;
      const choice = await vscode.window.showWarningMessage(asPlainText(error.message), { modal: true }, error.button);
      if (!choice || !(await error.accept())) throw new EngineError(CANCELLED);
    }
  }
}
