/** The folders of a bucket, by the listing that S3, Google's storage and their imitations share. */
import type { Work } from '../../io/work';
import { checkLimit, LIMITS } from '../../limits';
import { FetchError } from '../../remote/faults';
import type { Network } from '../../remote/network';

const MOST_PAGE_BYTES = 2 ** 24;
const MOST_PAGES = 200;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** How a server answers that knows no listing, or allows none. */
const REFUSALS = ['missing', 'forbidden', 'webPage', 'offline'];

function unescaped(text: string): string {
  return text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|(amp|lt|gt|quot|apos));/gi, (all, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name ?? ''] ?? all),
  );
}

function textsOf(page: string, element: string): string[] {
  return Array.from(page.matchAll(new RegExp(`<${element}>([^<]*)</`, 'g')), ([, text]) => unescaped(text));
}

export function decoded(path: string): string {
  return path.replace(/(%[\da-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString());
}

/** A bucket is named by the host, or else by the path's first step. An unknown host may have it either way. */
function bucketsOf({ hostname, pathname }: URL): string[] {
  if (/.\.(s3[.-]([^.]+\.)*amazonaws\.com|storage\.googleapis\.com)$/.test(hostname)) return [''];
  const first = /^\/[^/]+/.exec(pathname)?.[0];
  return first ? [first, ''] : [''];
}

async function listIn(
  bucket: string,
  folder: URL,
  name: string,
  network: Network,
  work: Work,
): Promise<string[] | undefined> {
  const prefix = decoded(folder.pathname.slice(bucket.length + 1));
  const names: string[] = [];
  for (let [token, pages] = ['', 1]; ; pages++) {
    checkLimit(pages, MOST_PAGES, 'pages in the listing of a group');
    checkLimit(names.length, LIMITS.zarrNodes, 'groups and arrays');
    const query = { 'list-type': '2', delimiter: '/', prefix, ...(token && { 'continuation-token': token }) };
    const url = new URL(folder);
    url.pathname = bucket;
    url.search = [url.search, ...Object.entries(query).map(([key, value]) => `${key}=${encodeURIComponent(value)}`)]
      .filter(Boolean)
      .join('&');
    let page: string;
    try {
      page = (await network.file(url.href, `the listing of ${name}`).whole(work, MOST_PAGE_BYTES)).toString();
    } catch (error) {
      if (pages === 1 && error instanceof FetchError && REFUSALS.includes(error.fault)) return undefined;
      throw error;
    }
    const isListing = /<\/ListBucketResult>\s*$/.test(page) && (textsOf(page, 'Prefix').includes(prefix) || !prefix);
    if (!isListing && pages === 1) return undefined;
    for (const own of textsOf(page, 'Prefix'))
      if (own.startsWith(prefix) && /^[^/]+\/$/.test(own.slice(prefix.length)))
        names.push(own.slice(prefix.length, -1));
    if (isListing && textsOf(page, 'IsTruncated')[0] !== 'true') return names;
    const [next] = textsOf(page, 'NextContinuationToken');
    if (!isListing || !next || next === token)
      throw new FetchError('failed', `The listing of ${name} breaks off; consolidate the store’s metadata.`);
    token = next;
  }
}

export class Listing {
  private bucket?: string;

  constructor(private readonly network: Network) {}

  /** The URL ends in a slash. Undefined where the server lists nothing. */
  async foldersAt(url: string, name: string, work: Work): Promise<string[] | undefined> {
    const folder = new URL(url);
    for (const bucket of this.bucket === undefined ? bucketsOf(folder) : [this.bucket]) {
      const names = await listIn(bucket, folder, name, this.network, work);
      if (!names) continue;
      this.bucket = bucket;
      return names;
    }
    return undefined;
  }
}
