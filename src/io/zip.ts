import type { Entry, ZipFile } from 'yauzl';

export interface Zip {
  entries: Entry[];
  /** A member's bytes in pieces. It fails at more than the member declares, and at the end if the checksum is wrong. */
  read(entry: Entry): AsyncGenerator<Buffer>;
  close(): void;
}

/** The archive at a path, or in these bytes. Without `checksNames`, a member may be named `/a` or `../a`. */
export async function openZip(from: string | Buffer, { checksNames = true } = {}): Promise<Zip> {
  const [{ default: yauzl }, { promisify }, zlib] = await Promise.all([
    import('yauzl'),
    import('node:util'),
    import('node:zlib'),
  ]);
  // Node has its own from 20.15, and VS Code 1.92 runs on 20.14.
  const crc32 = zlib.crc32 ?? (await import('buffer-crc32')).default.unsigned;
  const zip = await new Promise<ZipFile>((resolve, reject) => {
    const settle = (error: Error | null, opened: ZipFile): void => (error ? reject(error) : resolve(opened));
    if (typeof from === 'string') yauzl.open(from, { autoClose: false, decodeStrings: checksNames }, settle);
    else yauzl.fromBuffer(from, { decodeStrings: checksNames }, settle);
  });
  const entries: Entry[] = [];
  await new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) => {
      // yauzl decodes only the names that it checks.
      if (!checksNames) entry.fileName = String(entry.fileName).replaceAll('\\', '/');
      entries.push(entry);
    });
    zip.on('end', resolve).on('error', reject);
  }).catch((error) => {
    zip.close();
    throw error;
  });
  return {
    entries,
    async *read(entry) {
      let checksum = 0;
      for await (const bytes of (await promisify(zip.openReadStream.bind(zip))(entry)) as AsyncIterable<Buffer>) {
        checksum = crc32(bytes, checksum);
        yield bytes;
      }
      if (checksum !== entry.crc32) throw new Error(`the checksum of ${entry.fileName} is wrong`);
    },
    close: () => zip.close(),
  };
}
