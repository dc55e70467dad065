import * as vscode from 'vscode';
import type { StationProblem } from '../stations/stations';

/** Shows a station file's bad rows in the Problems panel. */
export class StationProblems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('gridpick');
  // An edit moves the lines, so the next pick checks them anew.
  private readonly onEdit = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length > 0 && this.collection.has(document.uri)) this.collection.delete(document.uri);
  });

  show(uri: string, problems: readonly StationProblem[]): void {
    const diagnostics = problems.map(({ line, message }) => {
      const range = new vscode.Range(line - 1, 0, line - 1, Number.MAX_SAFE_INTEGER >>> 1);
      const diagnostic = new vscode.Diagnostic(
        range,
        `No usable position: ${message}.`,
        vscode.DiagnosticSeverity.Warning,
      );
      return Object.assign(diagnostic, { source: 'Gridpick' });
    });
    this.collection.set(vscode.Uri.parse(uri), diagnostics);
  }

  dispose(): void {
    this.onEdit.dispose();
    this.collection.dispose();
  }
}
