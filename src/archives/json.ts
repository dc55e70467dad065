import { InputError, messageOf } from '../errors';

/** Whether text is JSON, or could still become that. */
function isStartOfJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    const position = / at position (\d+)( \(line.*)?$/.exec(messageOf(error))?.[1];
    return position ? Number(position) >= text.length : messageOf(error).startsWith('Unexpected end');
  }
}

/** Node's own message often lacks the place, and quotes the text around it, which may be a token. */
export function parseJson(bytes: Uint8Array, name: string): unknown {
  // Windows PowerShell writes UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  try {
    return JSON.parse(text);
  } catch {
    let [good, bad] = [0, text.length + 1];
    while (bad - good > 1) {
      const middle = (good + bad) >>> 1;
      if (isStartOfJson(text.slice(0, middle))) good = middle;
      else bad = middle;
    }
    const lines = text.slice(0, good).split('\n');
    throw new InputError(
      `${name} is not JSON at line ${lines.length}, column ${lines[lines.length - 1].length + 1}; check its commas, quotes and brackets there.`,
    );
  }
}
