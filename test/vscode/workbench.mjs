// Drives VS Code in a browser as a user would. Each step waits for the state that it needs, and never for a time.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { findBrowser, ROOT } from '../../scripts/lib/tools.mjs';
import { hasStarted, haveViewsStarted, listsOtherThan, trackRequests, untilAnswered } from './inPage.mjs';

const TIMEOUT_MS = 30_000;
const START_TIMEOUT_MS = 120_000;

export const SETTINGS = {
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.editor.enablePreview': false,
  'workbench.tips.enabled': false,
  // On a busy machine a tooltip comes up in time to cover the next click.
  'workbench.hover.delay': 600_000,
  'security.workspace.trust.enabled': false,
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'explorer.compactFolders': false,
  'chat.commandCenter.enabled': false,
};

export class Workbench {
  /** `query` says what to open, such as `{ folder }`. */
  static async open(address, query, viewport = { width: 1440, height: 900 }) {
    const browser = await chromium.launch({
      executablePath: findBrowser(),
      args: [
        '--disable-background-networking',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
      ],
    });
    const page = await browser.newPage({
      viewport,
      permissions: ['clipboard-read', 'clipboard-write'],
      locale: 'en-US',
    });
    await page.addInitScript(trackRequests);
    const workbench = new Workbench(browser, page);
    await page.goto(`${address}?${new URLSearchParams(query)}`);
    return workbench;
  }

  /** What our own pages logged as errors, such as a breach of their content security policy. */
  pageErrors = [];

  constructor(browser, page) {
    this.browser = browser;
    this.page = page;
    this.input = page.locator('.quick-input-widget .quick-input-box input');
    page.setDefaultTimeout(TIMEOUT_MS);
    page.setDefaultNavigationTimeout(START_TIMEOUT_MS);
    page.on(
      'console',
      (message) =>
        message.type() === 'error' &&
        /dist\/webview/.test(message.location().url) &&
        this.pageErrors.push(message.text()),
    );
    page.on('pageerror', (error) => /dist\/webview/.test(error.stack) && this.pageErrors.push(error.stack));
  }

  /** Waits until the extensions' commands and editors are known. */
  async ready() {
    await this.page.waitForFunction(hasStarted, null, { polling: 100, timeout: START_TIMEOUT_MS });
    await this.#viewsStarted();
  }

  /**
   * code-server's webviews share one service worker, and of two that start at once, one may wait for it for ever.
   * A view that starts also takes the focus, which closes any menu.
   */
  async #viewsStarted() {
    await this.page.waitForFunction(haveViewsStarted, null, { polling: 50, timeout: START_TIMEOUT_MS });
  }

  get choices() {
    return this.page.locator('.quick-input-list .monaco-list-row');
  }

  get notifications() {
    return this.page.locator('.notifications-toasts .notification-list-item-message');
  }

  /** The page of the editor or results view that is showing; with several, the last. */
  get view() {
    return this.page.locator('iframe.webview.ready:visible').last().contentFrame().frameLocator('#active-frame');
  }

  async command(title) {
    // Keys pressed in a webview reach the workbench late, so the palette is opened from outside it.
    await this.page.locator('.command-center-center').click();
    await this.input.fill(`>${title}`);
    await this.#accept(title);
  }

  /** Clicks the choice with just this text, and waits until its list has gone. */
  async #accept(text) {
    const choice = this.choices.filter({ has: this.page.getByText(text, { exact: true }) }).first();
    await choice.click();
    await choice.waitFor({ state: 'hidden' });
  }

  file(name) {
    return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  }

  /** A new window learns of custom editors some time after its last sign of starting, and until then takes a grid for binary text. */
  async openFile(name) {
    const asBinary = this.page.getByText('The file is not displayed in the text editor');
    const deadline = Date.now() + TIMEOUT_MS;
    for (;;) {
      await this.file(name).click();
      await this.page.locator('.tab.active', { hasText: name }).waitFor();
      await this.page.locator('iframe.webview:visible, .editor-instance .view-lines').or(asBinary).first().waitFor();
      if (!(await asBinary.isVisible())) return this.#viewsStarted();
      if (Date.now() > deadline) throw new Error(`No editor takes ${name}.`);
      await this.closeEditor();
    }
  }

  async contextMenu(name, item) {
    await this.file(name).click({ button: 'right' });
    const entry = this.page.getByRole('menuitem', { name: item });
    // A menu ignores clicks for a moment after it opens, but not keys.
    await entry.hover();
    await this.page.locator('.monaco-menu .action-item.focused', { has: entry }).waitFor();
    await entry.press('Enter');
    await entry.waitFor({ state: 'hidden' });
  }

  title(text) {
    return this.page.locator('.quick-input-title', { hasText: text });
  }

  /** A prompt shows before its choices have come. */
  async prompt(title) {
    await this.title(title).waitFor();
    await this.choices.first().waitFor();
  }

  /** Closes the prompt or the menu that is open, if any. */
  async dismiss() {
    // Escape goes to the thing itself: pressed in a webview it arrives late, and closes whatever opens next.
    for (const open of [this.page.locator('.monaco-menu').getByRole('menu').first(), this.input]) {
      if (await open.isVisible()) await open.press('Escape');
      await open.waitFor({ state: 'hidden' });
    }
  }

  async choose(title, text) {
    await this.prompt(title);
    await this.input.fill(text);
    await this.choices.filter({ hasText: text }).first().click();
  }

  /** Ticks just these variables; none means all. */
  async chooseVariables(names) {
    await this.prompt('the variables');
    const all = this.page
      .locator('.quick-input-header input[type=checkbox], .quick-input-header .monaco-checkbox')
      .first();
    await all.setChecked(true);
    await all.setChecked(false);
    for (const [index, name] of names.entries()) {
      await this.input.fill(name);
      await this.choices
        .filter({ has: this.page.locator('.label-name', { hasText: new RegExp(`^${name}$`) }) })
        .first()
        .click();
      await this.page
        .locator('.quick-input-count')
        .getByText(`${index + 1} Selected`)
        .waitFor();
    }
    await this.input.fill('');
    await this.input.press('Enter');
    await this.title('the variables').waitFor({ state: 'hidden' });
  }

  /** Answers the prompts of Pick Points that follow the grid, and waits for the results view. `levels` are typed; none means all. */
  async answer({ stations, variables, levels = '', method = 'nearest' }) {
    if (stations) await this.choose('the stations', stations);
    if (variables) await this.chooseVariables(variables);
    await this.title(/the (levels|method)/).waitFor();
    if (await this.title('the levels').isVisible()) {
      await this.prompt('the levels');
      await this.input.fill(levels);
      await this.input.press('Enter');
    }
    await this.choose('the method', method);
    await this.page.locator('.tab.active', { hasText: 'Picks:' }).waitFor();
    await this.view.getByRole('button', { name: /^(More|Fewer) options$/ }).waitFor();
  }

  /** Answers the save dialog, and waits until it has taken the path. */
  async saveAs(title, path) {
    // The dialog writes its suggestion when it lists the folder, over anything typed before.
    await this.prompt(title);
    const [suggestion, listing] = [await this.input.inputValue(), await this.choices.allTextContents()];
    await this.input.fill(path);
    // Until it lists another folder that was typed, Enter only means "go there".
    if (dirname(path) !== dirname(suggestion)) await this.page.waitForFunction(listsOtherThan, listing);
    await this.input.press('Enter');
    await this.title(title).waitFor({ state: 'hidden' });
  }

  /** The save dialog has an OK button too, so this waits for the question. */
  async confirmOverwrite() {
    await this.title('already exists').waitFor();
    await this.page.getByRole('button', { name: 'OK', exact: true }).click();
    await this.input.waitFor({ state: 'hidden' });
  }

  /** Waits until the view has nothing on its way. */
  async settled() {
    await this.view.locator('main').evaluate(untilAnswered, { timeout: TIMEOUT_MS });
  }

  /** Until the extension has heard of a changed option, its news of the last pick can undo the change in the form. */
  async #optionHeard() {
    await this.view.locator('main').evaluate(untilAnswered, { method: 'run', timeout: TIMEOUT_MS });
  }

  async select(label, text) {
    const dropdown = this.view.getByRole('combobox', { name: label, exact: true });
    await dropdown.click();
    await dropdown.getByRole('option', { name: text, exact: true }).click();
    await this.#optionHeard();
  }

  async type(label, text) {
    const field = this.view.getByRole('textbox', { name: label });
    await field.fill(text);
    await field.press('Enter');
    await this.#optionHeard();
  }

  /** The rows in view as an export has them: by its names, and with the whole values that the tooltips hold. */
  rows() {
    return this.view.getByRole('grid').evaluate((grid) => {
      const [heading, ...rows] = [...grid.querySelectorAll('[role=row]')].map((row) => [...row.children]);
      return rows.map((cells) =>
        Object.fromEntries(heading.map(({ dataset }, i) => [dataset.name, cells[i].title || cells[i].textContent])),
      );
    });
  }

  /** The headings and the rows in view, as they read. */
  shownRows() {
    return this.view
      .getByRole('grid')
      .evaluate((grid) =>
        [...grid.querySelectorAll('[role=row]')].map((row) => [...row.children].map((cell) => cell.textContent)),
      );
  }

  async theme(name) {
    await this.command('Preferences: Color Theme');
    await this.page.getByPlaceholder(/Select Color Theme/).fill(name);
    await this.#accept(name);
    await this.view.locator(`body[data-vscode-theme-name="${name}"]`).waitFor();
    await this.settled();
  }

  async reload() {
    // A view saves its state in an effect.
    await this.settled();
    await Promise.all([
      this.page.waitForEvent('load', { timeout: START_TIMEOUT_MS }),
      this.command('Developer: Reload Window'),
    ]);
    await this.ready();
  }

  async clearNotifications() {
    const shown = await this.notifications.elementHandles();
    await this.command('Notifications: Clear All Notifications');
    await Promise.all(shown.map((notification) => notification.waitForElementState('hidden')));
  }

  /** Closes the active one, and waits for the one behind it. */
  async closeEditor() {
    const tabs = this.page.locator('.tab');
    const count = await tabs.count();
    await this.command('View: Close Editor');
    await tabs.nth(count - 1).waitFor({ state: 'detached' });
    await this.#viewsStarted();
  }

  async closeEditors() {
    await this.command('View: Close All Editors');
    await this.page.locator('.tab').first().waitFor({ state: 'detached' });
    await this.page.locator('iframe.webview').first().waitFor({ state: 'detached' });
  }

  async reset() {
    await this.dismiss();
    await this.closeEditors();
    await this.clearNotifications();
  }

  async screenshot(name, folder = join(ROOT, 'test', 'screenshots')) {
    mkdirSync(folder, { recursive: true });
    await this.page.screenshot({ path: join(folder, `${name}.png`) });
  }

  close() {
    return this.browser.close();
  }
}
