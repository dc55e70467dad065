import * as vscode from 'vscode';
import type { PickSpec } from '../protocol';
import { createApi, type GridpickApi } from './api';
import { commandsOf } from './commands';
import { EDITOR_TYPES, GridEditorProvider } from './gridEditor';
import { pickInThisVersion } from './movedSample';
import { RESULTS_TYPE, ResultsPanel } from './resultsPanel';
import { Services } from './services';

export function activate(context: vscode.ExtensionContext): GridpickApi {
  const services = new Services(context);
  const editor = new GridEditorProvider(services);
  context.subscriptions.push(
    services,
    ...EDITOR_TYPES.map((type) =>
      vscode.window.registerCustomEditorProvider(type, editor, { supportsMultipleEditorsPerDocument: true }),
    ),
    vscode.window.registerWebviewPanelSerializer(RESULTS_TYPE, {
      // The rows are not stored, so after a reload the pick runs again.
      deserializeWebviewPanel(panel, state: { spec?: PickSpec } | undefined) {
        if (state?.spec) new ResultsPanel(panel, pickInThisVersion(state.spec, context.extensionUri), services);
        else panel.dispose();
        return Promise.resolve();
      },
    }),
    ...Object.entries(commandsOf(services)).map(([name, run]) =>
      vscode.commands.registerCommand(`gridpick.${name}`, async (...given: unknown[]) => {
        try {
          await run(...given);
        } catch (error) {
          services.showError(error);
        }
      }),
    ),
  );
  return createApi(services);
}
