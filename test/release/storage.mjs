// What VS Code stores for a workspace. code-server keeps it in the browser, as JSON within JSON.
/* global indexedDB */
import { pathToFileURL } from 'node:url';

/** The extension's `workspaceState`, and the open tabs with the state of their pages. */
const KEYS = { memory: 'gridpick.gridpick', tabs: 'memento/workbench.parts.editor' };

/** Runs in the browser. It writes the entries that have a value, and gives the values of all. */
async function exchange(entries) {
  const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const { name } = (await indexedDB.databases()).find((own) => /^vscode-web-state-db-(?!global)/.test(own.name));
  const database = await done(indexedDB.open(name));
  const transaction = database.transaction('ItemTable', 'readwrite');
  const items = transaction.objectStore('ItemTable');
  for (const [key, value] of entries) if (value) items.put(value, key);
  const reads = entries.map(([key]) => items.get(key));
  await new Promise((resolve) => (transaction.oncomplete = resolve));
  database.close();
  return reads.map(({ result }) => result);
}

/** Leaves the workbench, which then stores all that it has, for a page of the same origin. */
async function whileClosed({ page }, entries) {
  const address = page.url();
  await page.goto(new URL('/healthz', address).href);
  const values = await page.evaluate(exchange, entries);
  await page.goto(address);
  return values;
}

/** JSON within a string becomes `{ json }`, so that a recording can be read. */
const unfold = (text) => JSON.parse(text, (_, own) => (/^\{"/.test(own?.slice?.(0, 2)) ? { json: unfold(own) } : own));
const fold = (value) => JSON.stringify(value, (_, own) => (own?.json ? fold(own.json) : own));

/** What differs from one run to the next, and what stands for it in a recording. A path is escaped in a Uri's text. */
function placesOf({ page }, { folder, extensions }) {
  const { host } = new URL(page.url());
  return [
    ['file://{folder}', pathToFileURL(folder).href],
    ['{escaped host}{folder}', encodeURIComponent(host) + pathToFileURL(folder).pathname],
    ['{folder}', folder],
    ['{extensions}', extensions],
    ['{escaped host}', encodeURIComponent(host)],
    ['{host}', host],
  ];
}

export async function readStorage(code, folders) {
  const places = placesOf(code, folders);
  const values = await whileClosed(
    code,
    Object.values(KEYS).map((key) => [key]),
  );
  const general = (text) => places.reduce((own, [mark, place]) => own.replaceAll(place, mark), text);
  return Object.fromEntries(Object.keys(KEYS).map((name, index) => [name, unfold(general(values[index]))]));
}

/** Starts the window again with what was recorded. */
export async function restoreStorage(code, folders, stored) {
  const places = placesOf(code, folders);
  const particular = (text) => places.reduce((own, [mark, place]) => own.replaceAll(mark, place), text);
  await whileClosed(
    code,
    Object.entries(KEYS).map(([name, key]) => [key, particular(fold(stored[name]))]),
  );
  await code.ready();
}
