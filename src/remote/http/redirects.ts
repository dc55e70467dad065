import type { IncomingHttpHeaders } from 'node:http';
import { cannotFetch } from '../faults';

export const REDIRECTS = [301, 302, 303, 307, 308];

const S3_HOST = /^(.+\.)?s3(?:[.-][a-z0-9-]+)?\.amazonaws\.com$/;

/** The regions that S3 has named, so that a bucket's other files are asked for there at once. */
const regions = new Map<string, string>();

function bucketOf({ hostname, pathname }: URL): string | undefined {
  const match = S3_HOST.exec(hostname);
  return match ? (match[1]?.slice(0, -1) ?? pathname.split('/')[1]) : undefined;
}

/** The same object at its bucket's regional host, where that is known. */
export function inRegion(url: URL): URL {
  const region = regions.size > 0 && regions.get(bucketOf(url) ?? '');
  if (!region) return url;
  const moved = new URL(url);
  moved.hostname = url.hostname.replace(S3_HOST, `$1s3.${region}.amazonaws.com`);
  return moved;
}

/** Where a redirect leads. A user and password go along only within their origin. */
export function redirected(from: URL, headers: IncomingHttpHeaders, name: string): URL {
  const { location, 'x-amz-bucket-region': region } = headers;
  const refusal = (what: string): Error =>
    cannotFetch('failed', name, `${from.host} redirects ${what}`, 'check the address');
  if (!location) {
    const bucket = bucketOf(from);
    if (!bucket || typeof region !== 'string' || !/^[a-z0-9-]+$/.test(region)) throw refusal('without saying where');
    regions.set(bucket, region);
    return inRegion(from);
  }
  if (!URL.canParse(location, from.href)) throw refusal('to something that is not an address');
  const to = new URL(location, from);
  if (to.protocol !== 'https:' && to.protocol !== 'http:') throw refusal('to an address that is not http or https');
  if (from.protocol === 'https:' && to.protocol === 'http:') throw refusal('from https to http, which is not secure');
  if (to.origin === from.origin && !to.username) [to.username, to.password] = [from.username, from.password];
  return to;
}
