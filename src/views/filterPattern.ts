/** What the editor's filter matches: a regular expression, or plain text while it is not yet a valid one. */
export function filterPattern(filter: string): RegExp {
  try {
    return new RegExp(filter, 'i');
  } catch {
    return new RegExp(filter.replace(/[^\w ]/g, '\\$&'), 'i');
  }
}
