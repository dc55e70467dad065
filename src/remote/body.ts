import type { IncomingHttpHeaders } from 'node:http';
import { constants, gunzipSync } from 'node:zlib';

/** Bytes as they arrive, in memory of their own. */
export class Body {
  length = 0;
  private memory: Buffer;

  constructor(expectedBytes = 0) {
    this.memory = Buffer.allocUnsafeSlow(expectedBytes);
  }

  get bytes(): Buffer {
    return this.memory.subarray(0, this.length);
  }

  append(bytes: Buffer): void {
    if (this.length + bytes.length > this.memory.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(2 * this.memory.length, this.length + bytes.length));
      this.bytes.copy(larger);
      this.memory = larger;
    }
    this.length += bytes.copy(this.memory, this.length);
  }
}

/** Undefined for plain bytes. Some uploaders leave `aws-chunked` or a character set on an object that is plain. */
export function encodingOf(headers: IncomingHttpHeaders): 'gzip' | 'unknown' | undefined {
  const names = (headers['content-encoding'] ?? '').toLowerCase().split(/\s*,\s*/);
  const encodings = names.filter((name) => !['', 'identity', 'none', 'binary', 'utf-8', 'aws-chunked'].includes(name));
  if (encodings.length === 0) return undefined;
  return /^(x-)?gzip$/.test(encodings.join()) ? 'gzip' : 'unknown';
}

/** As much as the first bytes of a gzip stream give. */
export function gunzipStart(head: Buffer): Buffer {
  try {
    return gunzipSync(head.subarray(0, 1024), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return head;
  }
}
