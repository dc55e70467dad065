// Drives VS Code in a browser as a user would.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { findBrowser, ROOT } from '../../scripts/lib/tools.mjs';

export const SETTINGS = {
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.editor.enablePreview': false,
  'workbench.tips.enabled': false,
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
    page.setDefaultTimeout(30_000);
    page.on(
      'console',
      (message) =>
        message.type() === 'error' &&
        /dist\/webview/.test(message.location().url) &&
        this.pageErrors.push(message.text()),
    );
    page.on('pageerror', (error) => /dist\/webview/.test(error.stack) && this.pageErrors.push(error.stack));
  }

  /** Waits until the extensions' commands are known. */
  async ready() {
    await this.page.locator('.monaco-workbench .statusbar').waitFor({ timeout: 120_000 });
    for (let tries = 0; ; tries++) {
      try {
        await this.page.keyboard.press('F1');
        await this.input.fill('>Gridpick: Pick Points', { timeout: 2000 });
        await this.choices.filter({ hasText: 'Gridpick: Pick Points' }).waitFor({ timeout: 2000 });
        return await this.page.keyboard.press('Escape');
      } catch (error) {
        if (tries > 40) throw error;
        await this.page.keyboard.press('Escape');
      }
    }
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
    await this.choices
      .filter({ has: this.page.getByText(title, { exact: true }) })
      .first()
      .click();
  }

  file(name) {
    return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  }

  async openFile(name, tries = 10) {
    await this.file(name).click();
    await this.page.locator('.tab.active', { hasText: name }).waitFor();
    // Until a new window's extension host has connected, VS Code knows no custom editors.
    const refusal = this.page.getByRole('button', { name: 'Open Anyway' });
    await refusal.or(this.page.locator('iframe.webview:visible, .editor-instance .view-lines')).first().waitFor();
    if (tries === 0 || !(await refusal.isVisible())) return;
    await this.command('View: Close Editor');
    await this.page.waitForTimeout(1000);
    await this.openFile(name, tries - 1);
  }

  async contextMenu(name, item) {
    await this.file(name).click({ button: 'right' });
    const entry = this.page.getByRole('menuitem', { name: item });
    await entry.hover();
    // A menu ignores the mouse for a moment after it opens.
    await this.page.keyboard.press('Enter');
  }

  async prompt(title) {
    await this.page.locator('.quick-input-title', { hasText: title }).waitFor();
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
    for (const name of names) {
      await this.input.fill(name);
      await this.choices
        .filter({ has: this.page.locator('.label-name', { hasText: new RegExp(`^${name}$`) }) })
        .first()
        .click();
    }
    await this.input.fill('');
    await this.page.keyboard.press('Enter');
  }

  /** Answers the prompts of Pick Points that follow the grid, and waits for the results view. */
  async answer({ stations, variables, method = 'nearest' }) {
    if (stations) await this.choose('the stations', stations);
    if (variables) await this.chooseVariables(variables);
    await this.choose('the method', method);
    await this.page.locator('.tab.active', { hasText: 'Picks:' }).waitFor();
    await this.view.getByRole('button', { name: /^(More|Fewer) options$/ }).waitFor();
  }

  async saveAs(title, path) {
    await this.prompt(title);
    // The dialog writes its suggestion over what is typed too early, and ignores Enter while it looks a path up.
    await this.page.waitForFunction(() => /\/.*\.\w+$/.test(document.querySelector('.quick-input-box input').value));
    do {
      await this.input.fill(path);
      await this.page.waitForTimeout(700);
    } while ((await this.input.inputValue()) !== path);
    await this.page.keyboard.press('Enter');
  }

  /** Waits until the view has nothing on its way. */
  async settled() {
    await this.view.locator('main').waitFor();
    for (let quiet = 0; quiet < 2;) {
      await this.page.waitForTimeout(60);
      quiet = (await this.view.locator('[aria-busy=true], progress').count()) === 0 ? quiet + 1 : 0;
    }
  }

  async select(label, text) {
    const dropdown = this.view.getByRole('combobox', { name: label, exact: true });
    await dropdown.click();
    await dropdown.getByRole('option', { name: text, exact: true }).click();
  }

  async type(label, text) {
    const field = this.view.getByRole('textbox', { name: label });
    await field.fill(text);
    await field.press('Enter');
  }

  /** The rows in view, by their headings without the units. */
  rows() {
    return this.view.getByRole('grid').evaluate((grid) => {
      const [heading, ...rows] = [...grid.querySelectorAll('[role=row]')].map((row) =>
        [...row.children].map((cell) => cell.textContent),
      );
      return rows.map((cells) =>
        Object.fromEntries(heading.map((name, index) => [name.replace(/ \(.*/, ''), cells[index]])),
      );
    });
  }

  async theme(name) {
    await this.command('Preferences: Color Theme');
    await this.page.getByPlaceholder(/Select Color Theme/).fill(name);
    await this.choices
      .filter({ has: this.page.getByText(name, { exact: true }) })
      .first()
      .click();
    await this.page.waitForTimeout(700);
  }

  async reload() {
    // A view's state reaches the workbench's storage a moment after it changes.
    await this.page.waitForTimeout(1000);
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
    await this.ready();
  }

  async reset() {
    await this.page.keyboard.press('Escape');
    await this.command('View: Close All Editors');
    await this.page.locator('.tab').first().waitFor({ state: 'detached' });
    await this.command('Notifications: Clear All Notifications');
  }

  async screenshot(name, folder = join(ROOT, 'test', 'screenshots')) {
    mkdirSync(folder, { recursive: true });
    await this.page.screenshot({ path: join(folder, `${name}.png`) });
  }

  close() {
    return this.browser.close();
  }
}
