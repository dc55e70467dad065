/** The engine's remedies name flags. These are the same choices in the interface. */
const PHRASES: [RegExp, string][] = [
  [/with --lat-column and --lon-column/g, 'with “Position columns” in the options'],
  [/with --coords/g, 'with “Choose coordinates file”'],
  [/with --encoding/g, 'under “Encoding” in the options'],
  [/ with --surface valid/g, ''],
  [/with --wind/g, 'with the wind option'],
  [/with --missing=\S*\d/g, 'as missing values'],
];

export function inInterfaceWords(message: string): string {
  return PHRASES.reduce((text, [flag, words]) => text.replace(flag, words), message);
}

/** A notification turns `[text](command:…)` into a link, and a file's name or content must never become one. */
export function asPlainText(message: string): string {
  return message.replaceAll('](', ']\u200b(');
}
