/**
 * A message without the passwords and queries of any addresses in it. A mistyped address is taken for a file's name,
 * which messages give whole, and an error that is not ours may quote one.
 */
export function withoutTokens(text: string): string {
  return text
    .replace(/\b([a-z][a-z\d]+:\/\/?)[^\s/"]*@/gi, '$1')
    .replace(/(\b[a-z][a-z\d]+:\/\/[^\s?"]*)\?\S*?(?=[.,:;"]*(\s|$))/gi, '$1')
    .replace(/\?[\w.-]+=\S*?(?=[.,:;"]*(\s|$))/g, '');
}
