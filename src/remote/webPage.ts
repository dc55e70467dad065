/** Enough to tell a page from data. */
export const TELLING_BYTES = 512;

const OPENINGS = ['<!doctype html', '<html'];
/** Fewer bytes of data could look like text with a tag by chance. */
const FEWEST_BYTES = 16;

/**
 * Whether a body is a login page, a portal or a folder's listing. Servers label data as HTML and pages as data, so the
 * label only lowers the bar. `isStart` says that the bytes are the first of what was sent as a file.
 */
export function isWebPage(head: Buffer, contentType: string | undefined, isStart: boolean): boolean {
  const isLabelled = /html/i.test(contentType ?? '');
  if (!isLabelled && !isStart) return false;
  const text = head
    .toString('latin1', 0, TELLING_BYTES)
    .replace(/^(\xef\xbb\xbf)?(\s|<\?xml[^>]*>|<!--.*?-->)*/s, '')
    .toLowerCase();
  if (OPENINGS.some((opening) => text.startsWith(opening))) return true;
  if (!isLabelled || /[\x00-\x08\x0e-\x1f]/.test(text) || text.startsWith('{')) return false;
  if (isStart && text !== '' && OPENINGS.some((opening) => opening.startsWith(text))) return true;
  return (isStart || text.length >= FEWEST_BYTES) && /<(!--|\/?[a-z][a-z0-9]*(\s[^<>]*)?\/?>)/.test(text);
}
