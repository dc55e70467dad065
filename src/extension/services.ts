import * as vscode from 'vscode';
import { adviceOf, messageOf } from '../errors';
import { Scratch } from '../io/scratch';
import { EngineError, faultKind } from '../jobs/engineClient';
import { EnginePool, type Lease } from '../jobs/enginePool';
import { inInterfaceWords } from '../options/remedy';
import { LocalFiles } from './localFiles';
import { Memory } from './memory';
import { Consent } from './remote/consent';
import { StationProblems } from './stationProblems';
import { asPlainText } from './plainText';

/** What all parts of the extension share. */
export class Services implements vscode.Disposable {
  readonly scratch = new Scratch();
  readonly consent = new Consent();
  readonly files = new LocalFiles(this.scratch, this.consent);
  readonly problems = new StationProblems();
  readonly pool: EnginePool;
  readonly memory: Memory;
  private channel?: vscode.LogOutputChannel;

  constructor(readonly context: vscode.ExtensionContext) {
    this.pool = new EnginePool(context.asAbsolutePath('dist/engine.js'), () => this.scratch.newPath());
    this.memory = new Memory(context.workspaceState, context.extensionUri);
  }

  get log(): vscode.LogOutputChannel {
    return (this.channel ??= vscode.window.createOutputChannel('Gridpick', { log: true }));
  }

  /** The engine for these grid files. */
  lease(grids: readonly string[]): Lease {
    return this.pool.lease(JSON.stringify(grids));
  }

  /** Logs an error and returns its message for the user. */
  explain(error: unknown): string {
    const stack = error instanceof EngineError ? error.fault.stack : undefined;
    if (faultKind(error) !== 'cancelled') this.log.error(stack ?? messageOf(error));
    return inInterfaceWords(adviceOf(error));
  }

  showError(error: unknown): void {
    if (faultKind(error) !== 'cancelled') void vscode.window.showErrorMessage(asPlainText(this.explain(error)));
  }

  /** For an action that a webview starts and does not wait for: its failure is shown as a notification. */
  reporting<Argument>(action: (argument: Argument) => Promise<unknown>): (argument: Argument) => void {
    return (argument) => void action(argument).catch((error) => this.showError(error));
  }

  dispose(): void {
    this.pool.dispose();
    this.problems.dispose();
    this.channel?.dispose();
    this.scratch.remove();
  }
}
