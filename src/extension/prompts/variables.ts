import * as vscode from 'vscode';
import { counted } from '../../errors';
import type { Catalogue } from '../../engine/catalogue';
import { literal } from './quickPick';

interface VariableItem extends vscode.QuickPickItem {
  name: string;
}

/** Resolves to the names, to none for all of them, or to undefined if the user gives up. */
export function askForVariables(
  variables: Catalogue['variables'],
  ticked: readonly string[] = [],
): Promise<string[] | undefined> {
  const items = variables.map(({ name, longName, units, fields, abbreviation }): VariableItem => {
    return {
      name,
      label: literal(name),
      description: literal(
        [longName, units, abbreviation, fields > 1 && counted(fields, 'field')].filter(Boolean).join(' · '),
      ),
    };
  });
  const chosen = items.filter(({ name }) => ticked.includes(name));
  const picker = vscode.window.createQuickPick<VariableItem>();
  Object.assign(picker, {
    title: 'Pick Points: the variables',
    canSelectMany: true,
    matchOnDescription: true,
    ignoreFocusOut: true,
  });
  picker.placeholder = 'Tick the variables to pick, or none for all of them';
  picker.items = [...chosen, ...items.filter((item) => !chosen.includes(item))];
  picker.selectedItems = chosen;
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      // Typing a name and pressing Enter means that variable too, though it was never ticked.
      const typed = picker.value.trim();
      const named =
        items.find(({ name }) => name === typed) ??
        items.find(({ name }) => name.toLowerCase() === typed.toLowerCase()) ??
        (typed && picker.selectedItems.length === 0 ? picker.activeItems[0] : undefined);
      if (typed && !named && picker.selectedItems.length === 0) return;
      resolve(items.filter((item) => item === named || picker.selectedItems.includes(item)).map(({ name }) => name));
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
  });
}
