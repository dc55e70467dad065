/** The addresses of remote files. A query or a password in one may be a secret, so only requests get the whole of it. */
import { UsageError } from '../errors';

export function isAddress(text: string): boolean {
  return /^(https?|s3|gs):\/\//i.test(text);
}

/** What messages, logs, stored state and exports may have of an address. Any other text is left as it is. */
export function withoutSecrets(address: string): string {
  if (!isAddress(address)) return address;
  // Where a password has a `/` or `#` that was not escaped, only the last `@` is sure to end it.
  const credentials = URL.canParse(address) ? /(?<=^\w+:\/\/)[^/?#]*@/ : /(?<=^\w+:\/\/)([^?]*|[^/]*)@/s;
  return address.replace(credentials, '').replace(/[?#].*/s, '');
}

/** A mistyped address is taken for a file's name, which messages give whole. So all that are shown or exported pass through here. */
export function withoutTokens(text: string): string {
  return text
    .replace(/\b([a-z][a-z\d]+:\/\/?)[^\s/"]*@/gi, '$1')
    .replace(/(\b[a-z][a-z\d]+:\/\/[^\s?"]*)\?\S*?(?=[.,:;"]*(\s|$))/gi, '$1')
    .replace(/\?[\w.-]+=\S*?(?=[.,:;"]*(\s|$))/g, '');
}

function bucketUrl(scheme: string, bucket: string, rest: string): string {
  if (scheme === 'gs') return `https://storage.googleapis.com/${bucket}${rest}`;
  // Amazon's certificate covers one label before its own name.
  return bucket.includes('.')
    ? `https://s3.amazonaws.com/${bucket}${rest}`
    : `https://${bucket}.s3.amazonaws.com${rest}`;
}

/** The URL that is asked for. A public bucket needs no signature. */
export function urlOf(address: string): string {
  const [, scheme, bucket, rest] = /^(s3|gs):\/\/([^/?#]+)(.*)$/is.exec(address) ?? [];
  const text = scheme ? bucketUrl(scheme.toLowerCase(), bucket, rest) : address;
  if (!/^https?:/i.test(text) || !URL.canParse(text))
    throw new UsageError(
      `${withoutSecrets(address)} is not a whole address; check its spelling, and in a password write / ? # as %2F %3F %23.`,
    );
  return new URL(text).href;
}

/** Another path on the same server, with the same query, since a token mostly serves a whole folder. */
export function withPath(url: string, change: (path: string) => string): string {
  const changed = new URL(url);
  changed.pathname = change(changed.pathname);
  return changed.href;
}
