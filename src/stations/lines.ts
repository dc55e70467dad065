const [LINE_FEED, RETURN] = [10, 13];

/** The line that an offset is on, counted without a string for each. */
export function lineAt(content: string | Uint8Array, offset: number): number {
  const codeAt = typeof content === 'string' ? (at: number) => content.charCodeAt(at) : (at: number) => content[at];
  let line = 1;
  for (let at = 0; at < offset; at++) {
    const code = codeAt(at);
    if (code === LINE_FEED || (code === RETURN && codeAt(at + 1) !== LINE_FEED)) line++;
  }
  return line;
}

export function lastLineEnd(bytes: Buffer): number {
  return Math.max(bytes.lastIndexOf(LINE_FEED), bytes.lastIndexOf(RETURN));
}
