/** Text from files and servers stays text where VS Code would give it a meaning. */

/** A notification turns `[text](command:…)` into a link, and a file's name or content must never become one. */
export function asPlainText(message: string): string {
  return message.replaceAll('](', ']\u200b(');
}

/** A label would show `$(name)` in a file's text as an icon. */
export function literal(text: string): string {
  return text.replaceAll('$(', '\\$(');
}
