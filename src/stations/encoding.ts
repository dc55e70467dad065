import { isAscii, isUtf8 } from 'node:buffer';
import { type Advice, InputError, UsageError } from '../errors';
import { lineAt } from './lines';

interface Decoded {
  text: string;
  caution?: Advice;
}

const MARKS: [number[], string][] = [
  [[0xef, 0xbb, 0xbf], 'utf-8'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
];

/** Without a mark, UTF-16 shows by the zero byte beside each digit. */
function guessUtf16(bytes: Buffer): string | undefined {
  const start = bytes.subarray(0, 400);
  const zeros = [0, 1].map((parity) => start.filter((byte, index) => byte === 0 && index % 2 === parity).length);
  if (Math.max(...zeros) <= start.length / 8 || Math.min(...zeros) >= start.length / 16) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeAs(bytes: Buffer, encoding: string): string {
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    throw new UsageError(`"${encoding}" is not an encoding; use a name such as utf-8, windows-1250 or shift_jis.`);
  }
  // Streaming avoids a fast path of some Node releases that reads Windows-1252 as Latin-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** A code page rarely makes valid UTF-8 by chance, so a file that is mostly that has only a few bad bytes. */
function asDamagedUtf8(name: string, bytes: Buffer): Decoded | undefined {
  const text = bytes.toString('utf8');
  let [bad, good] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 0xfffd) bad++;
    else if (code > 0x7f) good++;
  }
  if (good < 3 * bad) return undefined;
  return {
    text,
    caution: {
      message: `${name}, line ${lineAt(text, text.indexOf('\ufffd'))}, has a byte that is not UTF-8, shown as \ufffd; retype that character.`,
    },
  };
}

export function decodeText(name: string, bytes: Buffer, chosen?: string): Decoded {
  const marked = MARKS.find(([mark]) => mark.every((byte, index) => bytes[index] === byte))?.[1];
  const encoding = marked ?? chosen ?? guessUtf16(bytes);
  const start = bytes.subarray(0, 4096);
  // Before any of a large file is decoded.
  if ((encoding ? decodeAs(start, encoding) : start.toString('latin1')).includes('\0'))
    throw new InputError(`${name} is not a text file; choose a station list as CSV, GeoJSON or .xlsx.`);
  if (encoding !== undefined) return { text: decodeAs(bytes, encoding) };
  if (isAscii(bytes)) return { text: bytes.toString('latin1') };
  if (isUtf8(bytes)) return { text: bytes.toString('utf8') };
  return asDamagedUtf8(name, bytes) ?? asWindows1252(name, bytes);
}

function asWindows1252(name: string, bytes: Buffer): Decoded {
  const text = decodeAs(bytes, 'windows-1252');

  const at = text.search(/[^\0-\x7f]/);
  const line = lineAt(text, at);
  const example = text
    .slice(Math.max(0, at - 12), at + 12)
    .replace(/^[^]*[,;\t\r\n](?=[\0-\x7f]*[^\0-\x7f])/, '')
    .split(/[,;\t\r\n]/)[0];
  return {
    text,
    caution: {
      message: `${name} is not UTF-8, so it was read as Windows-1252 (line ${line} has "${example}"); if that looks wrong, name its code page.`,
      remedy: { encoding: null },
    },
  };
}
