/** The addresses of remote files. A query or a password in one may be a secret, so only requests get the whole of it. */
import { UsageError } from '../errors';

export function isAddress(text: string): boolean {
  return /^(https?|s3|gs):\/\//i.test(text);
}

/** A name with any password. A colon that no port follows starts one, even if a `/` or `#` in it was not escaped. */
const CREDENTIALS = /\/\/(?:[^/?#:[]*:(?!\d+(?:[/?#]|$))[^@]*(?:@[^/?#@]*(?=@))*|[^/?#]*)@/s;

/** What messages, logs, stored state and exports may have of an address. Any other text is left as it is. */
export function withoutSecrets(address: string): string {
  return isAddress(address) ? address.replace(CREDENTIALS, '//').replace(/[?#].*/s, '') : address;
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
