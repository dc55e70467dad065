import { createHash, randomBytes } from 'node:crypto';
import * as vscode from 'vscode';
import type { QuestionRequests, RequestArgument, RequestResult, ToExtension, ToWebview } from '../protocol';
import { Question } from './question';
import type { Services } from './services';

export type Handlers<Requests> = {
  [Name in keyof Requests]: (
    argument: RequestArgument<Requests[Name]>,
  ) => RequestResult<Requests[Name]> | Promise<RequestResult<Requests[Name]>>;
};

function page(webview: vscode.Webview, folder: vscode.Uri, name: string): string {
  const nonce = randomBytes(18).toString('base64');
  const url = (file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
  // Only our own script and stylesheet load. The toolkit also adds an empty style element, which it fills by script.
  const styles = `${webview.cspSource} 'sha256-${createHash('sha256').digest('base64')}'`;
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${styles}; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Gridpick</title>
<link rel="stylesheet" href="${url(`${name}.css`)}">
</head>
<body><div id="root"></div><script nonce="${nonce}" src="${url(`${name}.js`)}"></script></body>
</html>`;
}

/** Loads one of our pages into a panel and answers its requests. Returns the function that sends it events. */
export function connect<Requests, Event>(
  panel: vscode.WebviewPanel,
  name: 'editor' | 'results',
  given: Handlers<Requests>,
  services: Services,
): (event: Event) => void {
  const { webview } = panel;
  const folder = vscode.Uri.joinPath(services.context.extensionUri, 'dist', 'webview');
  const questions: Question[] = [];
  const ofQuestions: Handlers<QuestionRequests> = { accept: (id) => questions.at(id)?.accept() ?? false };
  const handlers: Handlers<Requests> = { ...given, ...ofQuestions };
  let isOpen = true;
  const post = (message: ToWebview<Event>): void => void (isOpen && webview.postMessage(message));
  const listener = webview.onDidReceiveMessage(async ({ id, method, argument }: ToExtension) => {
    try {
      if (!Object.hasOwn(handlers, method)) throw new Error(`Unknown request ${method}`);
      const handler = handlers[method as keyof Requests] as (argument: unknown) => unknown;
      post({ type: 'reply', id, result: await handler(argument) });
    } catch (error) {
      if (!(error instanceof Question)) return post({ type: 'reply', id, error: services.explain(error) });
      if (!questions.includes(error)) questions.push(error);
      post({
        type: 'reply',
        id,
        error: error.message,
        question: { id: questions.indexOf(error), button: error.button },
      });
    }
  });
  panel.onDidDispose(() => {
    isOpen = false;
    listener.dispose();
  });
  // The page may load our own files and none of the user's.
  webview.options = { enableScripts: true, localResourceRoots: [folder] };
  webview.html = page(webview, folder, name);
  return (event) => post({ type: 'event', event });
}
