const { readFileSync, renameSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const vscode = require('vscode');
const { run } = require('./suite.cjs');

const inWorkspace = (name) => join(vscode.workspace.workspaceFolders[0].uri.fsPath, name);

function report(name, text) {
  writeFileSync(inWorkspace(`${name}.part`), text);
  renameSync(inWorkspace(`${name}.part`), inWorkspace(name));
}

/** For a test with servers of its own. Each call is a method of the API or a command, and `{ uri }` becomes a Uri. */
async function makeCalls() {
  const api = await vscode.extensions.getExtension('gridpick.gridpick').activate();
  const revive = (_, value) => (value?.uri ? vscode.Uri.parse(value.uri) : value);
  const answers = [];
  for (const [name, ...given] of JSON.parse(readFileSync(inWorkspace('calls.json'), 'utf8'), revive)) {
    const answer = api[name] ? api[name](...given) : vscode.commands.executeCommand(name, ...given).then(() => null);
    answers.push(await answer.then(undefined, (error) => ({ error: error.message })));
  }
  report('answers.json', JSON.stringify(answers));
}

exports.activate = () => {
  vscode.commands.registerCommand('gridpickApiSuite.calls', makeCalls);
  vscode.commands.registerCommand('gridpickApiSuite.run', async () =>
    report(
      'outcome.txt',
      await run().then(
        (count) => `${count} passed`,
        (error) => error.stack,
      ),
    ),
  );
};
