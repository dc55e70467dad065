// These run inside the browser, so each stands alone.

/** Runs first in every frame. In our pages it keeps `unanswered`: the method of each request that awaits its reply. */
export function trackRequests() {
  let acquire;
  const acquireTracked = () => {
    const vscode = acquire();
    const unanswered = (window.unanswered = new Map());
    addEventListener('message', ({ data }) => data.type === 'reply' && unanswered.delete(data.id));
    const postMessage = (request) => {
      unanswered.set(request.id, request.method);
      vscode.postMessage(request);
    };
    return { ...vscode, postMessage };
  };
  Object.defineProperty(window, 'acquireVsCodeApi', {
    get: () => acquire && acquireTracked,
    set(original) {
      acquire = original;
    },
  });
}

/** Waits until the page awaits no reply and shows no work. With a method, only replies to that one count. */
export async function untilAnswered(main, { method, timeout }) {
  const awaited = () => {
    const methods = [...window.unanswered.values()];
    if (method) return methods.filter((own) => own === method);
    return main.ownerDocument.querySelector('[aria-busy=true], progress') ? [...methods, 'the work shown'] : methods;
  };
  const deadline = Date.now() + timeout;
  // Effects and resize observers run a frame after a change, and may ask for more.
  for (let idleFrames = 0; idleFrames < 2;) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    const left = awaited();
    if (left.length > 0 && Date.now() > deadline) throw new Error(`The view still waits for ${left.join(', ')}.`);
    idleFrames = left.length === 0 ? idleFrames + 1 : 0;
  }
}

/** VS Code marks the stages of its start. Before these two it knows no extension's commands or editors. */
export function hasStarted() {
  return ['code/LifecyclePhase/Restored', 'code/didLoadExtensions'].every(
    (mark) => performance.getEntriesByName(mark).length > 0,
  );
}

/** Whether each editor that shows a webview has drawn our page in it. */
export function haveViewsStarted() {
  const shown = (selector) =>
    [...document.querySelectorAll(selector)].filter((own) => own.checkVisibility({ visibilityProperty: true }));
  const isDrawn = (frame) =>
    frame.contentDocument?.getElementById('active-frame')?.contentDocument?.querySelector('#root > *');
  return shown('iframe.webview').filter(isDrawn).length >= shown('[id^=webview-editor-element]').length;
}

export function listsOtherThan(listing) {
  const rows = [...document.querySelectorAll('.quick-input-list .monaco-list-row')];
  return rows.length > 0 && rows.map((row) => row.textContent).join() !== listing.join();
}

/** All that the workbench has stored in the browser, as text: its tabs, the pages' state and the workspace's memory. */
export async function browserStorage() {
  const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const parts = [JSON.stringify({ ...localStorage }), JSON.stringify({ ...sessionStorage })];
  for (const { name } of await indexedDB.databases()) {
    const database = await done(indexedDB.open(name));
    for (const store of database.objectStoreNames) {
      const read = (method) => done(database.transaction(store).objectStore(store)[method]());
      for (const value of [...(await read('getAllKeys')), ...(await read('getAll'))])
        parts.push(ArrayBuffer.isView(value) ? new TextDecoder().decode(value) : JSON.stringify(value));
    }
    database.close();
  }
  return parts.join('\n');
}
