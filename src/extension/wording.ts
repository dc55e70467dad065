/** A notification turns `[text](command:…)` into a link, and a file's name or content must never become one. */
export function asPlainText(message: string): string {
  return message.replaceAll('](', ']\u200b(');
}
