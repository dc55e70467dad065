// A file that is named at the start opens before a new window knows of custom editors, and so as binary text.
const vscode = require('vscode');

exports.activate = () => {
  const forecast = vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, 'forecast.grib2');
  void vscode.commands.executeCommand('vscode.openWith', forecast, 'gridpick.grid');
};
