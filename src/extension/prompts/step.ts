import * as vscode from 'vscode';
import { InputError } from '../../errors';
import { inInterfaceWords } from '../../options/remedy';
import { literal } from '../plainText';

export const BACK = Symbol('back');

export interface StepItem extends vscode.QuickPickItem {
  value: string;
}

export interface Step {
  title: string;
  placeholder: string;
  items: StepItem[];
  hasBack: boolean;
  /** The earlier answer, when the user has come back. */
  chosen?: string;
  /** Set where an answer may be typed. It says what the text means, or throws what is wrong with it. */
  check?(text: string): string;
}

/** Undefined where the check passes. */
export function faultOf(check: () => unknown): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return inInterfaceWords({ message: error.message });
  }
}

/** One of a row of prompts. Resolves to undefined if the user gives up. */
export function askStep(step: Step): Promise<string | typeof BACK | undefined> {
  const { title, placeholder, items, chosen, check } = step;
  const picker = vscode.window.createQuickPick<vscode.QuickPickItem & { value?: string }>();
  Object.assign(picker, { title, placeholder, items, ignoreFocusOut: true, matchOnDescription: !check });
  // Without `sortByLabel`, which the typings lack, VS Code would put its own matches above what was typed.
  Object.assign(picker, { sortByLabel: !check, buttons: step.hasBack ? [vscode.QuickInputButtons.Back] : [] });
  const listed = (text?: string): StepItem | undefined => items.find(({ value }) => value === text);
  const typedItem = (text: string): (typeof picker.items)[number] => {
    let description = '';
    const fault = faultOf(() => (description = check?.(text) ?? ''));
    return fault
      ? { label: `$(warning) ${literal(text)}`, detail: literal(fault), alwaysShow: true }
      : { label: literal(text), description: literal(description), value: text, alwaysShow: true };
  };
  const show = (text: string): void => {
    if (!check) return;
    const typed = text && !listed(text) ? typedItem(text) : undefined;
    const others = items.filter(({ value }) => value !== text && value.includes(text));
    // The start of a listed answer is no mistake.
    const first = listed(text) ?? (typed?.value || others.length === 0 ? typed : undefined);
    picker.items = text ? [...(first ? [first] : []), ...others] : items;
  };
  const before = listed(chosen);
  if (before) picker.activeItems = [before];
  else if (chosen && check) show((picker.value = chosen));
  picker.onDidChangeValue((text) => show(text.trim()));
  return new Promise((resolve) => {
    const finish = (answer: string | typeof BACK | undefined): void => {
      resolve(answer);
      picker.dispose();
    };
    picker.onDidAccept(() => {
      // Enter may come before the list has followed the typing.
      const [text, item] = [picker.value.trim(), picker.selectedItems.at(0)];
      const isStale = check && text && !item?.value?.includes(text);
      const value = isStale ? typedItem(text).value : item?.value;
      if (value !== undefined) finish(value);
    });
    picker.onDidTriggerButton(() => finish(BACK));
    picker.onDidHide(() => finish(undefined));
    picker.show();
  });
}
