import type { Advice } from '../errors';
import { wordsOf } from './commandLine';
import { declarationsOf, flagText, type Declaration, type OptionValue } from './declaration';
import { OPTIONS, PICK_OPTIONS, type PickOptions, type Remedy } from './options';

function partsOf(remedy: Remedy = {}): [Declaration, OptionValue | null][] {
  return declarationsOf(OPTIONS).flatMap(([name, declaration]) => {
    const value = remedy[name];
    return value === undefined ? [] : [[declaration, value]];
  });
}

function endingIn(text: string, how: string | undefined): string {
  return how ? `${text.replace(/\.$/, '')} ${how}.` : text;
}

/** For the command line and the API: "…; turn them with --wind." */
export function withFlags({ message, remedy }: Advice): string {
  const flags = partsOf(remedy).map(([declaration, value]) =>
    value === null ? flagText(declaration) : wordsOf(declaration, value).join(' '),
  );
  return endingIn(message, flags.length > 0 ? `with ${flags.join(' and ')}` : undefined);
}

/** For VS Code: "…; turn them with the wind option." */
export function inInterfaceWords({ message, remedy }: Advice): string {
  return endingIn(message, partsOf(remedy)[0]?.[0].remedy?.words);
}

/** The button that applies a remedy, where it needs nothing from the user. A list is added to, not replaced. */
export function buttonFor(
  remedy: Remedy | undefined,
  options: PickOptions,
): { text: string; changes: PickOptions } | undefined {
  let text: string | undefined;
  const changes: PickOptions = {};
  for (const [name, declaration] of declarationsOf(PICK_OPTIONS)) {
    const value = remedy?.[name];
    if (value === undefined || value === null) continue;
    text = declaration.remedy?.button ?? text;
    Object.assign(changes, { [name]: Array.isArray(value) ? [options[name] ?? [], value].flat() : value });
  }
  return text === undefined ? undefined : { text, changes };
}

/** The option whose value only the user knows. The interface shows its control beside the message. */
export function askedFor(remedy: Remedy | undefined): keyof PickOptions | undefined {
  return declarationsOf(PICK_OPTIONS).find(([name, { control }]) => control && remedy?.[name] === null)?.[0];
}
