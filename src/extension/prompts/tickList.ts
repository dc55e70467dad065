import * as vscode from 'vscode';

export interface TickList<Item extends vscode.QuickPickItem> {
  title: string;
  placeholder: string;
  items: Item[];
  ticked: Item[];
  /** What some typed text means, the best first. The same thing must be the same object each time. */
  find(text: string): Item[] | Promise<Item[]>;
  /** What Enter adds for typed text. */
  meant(found: Item[], ticked: readonly Item[]): Item[];
  /** Whether VS Code's own filter does well enough, so that the list need not change under the pointer. */
  isPlain?(text: string): boolean;
}

const TYPING_PAUSE_MS = 120;

/** A list to tick in, whose text box understands more than VS Code's filter. Resolves to undefined if the user gives up. */
export function askToTick<Item extends vscode.QuickPickItem>(list: TickList<Item>): Promise<Item[] | undefined> {
  const { title, placeholder, items, ticked } = list;
  const picker = vscode.window.createQuickPick<Item>();
  // Without `sortByLabel`, which the typings lack, VS Code would put its own matches above the best.
  Object.assign(picker, { title, placeholder, items, canSelectMany: true, sortByLabel: false });
  Object.assign(picker, { matchOnDescription: true, ignoreFocusOut: true, selectedItems: ticked });
  let shown: Item[] = [];
  let isOpen = true;
  /** Those that were ticked when the text was last typed. */
  let tickedBefore: readonly Item[] = ticked;
  let timer: NodeJS.Timeout | undefined;

  const show = (found: Item[]): void => {
    if (found.length + shown.length === 0) return;
    const selected = picker.selectedItems;
    for (const item of shown) item.alwaysShow = false;
    for (const item of (shown = found)) item.alwaysShow = true;
    picker.items = [...new Set([...found, ...selected, ...(found.length > 0 ? [] : items)])];
    picker.selectedItems = selected;
  };
  const find = async (text: string): Promise<Item[]> => (text ? list.find(text) : []);
  const update = async (text: string): Promise<void> => {
    const found = list.isPlain?.(text) ? [] : await find(text);
    if (isOpen && picker.value.trim() === text) show(found);
  };
  picker.onDidChangeValue((text) => {
    clearTimeout(timer);
    tickedBefore = picker.selectedItems;
    if (picker.title !== title) picker.title = title;
    timer = setTimeout(() => void update(text.trim()), TYPING_PAUSE_MS);
  });
  return new Promise((resolve) => {
    picker.onDidAccept(async () => {
      const [text, selected, active] = [picker.value.trim(), picker.selectedItems, picker.activeItems];
      const found = await find(text);
      // Typing and pressing Enter means that thing too, though it was never ticked.
      const added = found.length > 0 ? list.meant(found, selected) : text ? active : [];
      const hasTicked = selected.some((item) => !tickedBefore.includes(item));
      if (text && found.length + added.length === 0 && !hasTicked) {
        if (isOpen) picker.title = `${title} (nothing fits “${text}”)`;
        return;
      }
      resolve([...new Set([...selected, ...added])]);
      picker.hide();
    });
    picker.onDidHide(() => {
      isOpen = false;
      clearTimeout(timer);
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}
