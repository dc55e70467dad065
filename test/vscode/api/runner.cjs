const { renameSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const vscode = require('vscode');
const { run } = require('./suite.cjs');

exports.activate = () => {
  vscode.commands.registerCommand('gridpickApiSuite.run', async () => {
    const path = join(vscode.workspace.workspaceFolders[0].uri.fsPath, 'outcome.txt');
    writeFileSync(
      `${path}.part`,
      await run().then(
        (count) => `${count} passed`,
        (error) => error.stack,
      ),
    );
    renameSync(`${path}.part`, path);
  });
};
