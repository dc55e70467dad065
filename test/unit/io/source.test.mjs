import { renameSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { closeSources, fileSource, identify } from '../../../src/io/source';
import { write } from '../support.mjs';

/** A source that has its file open, a moment after its first read. */
function halfRead(path) {
  const source = fileSource(identify(path));
  source.read(0, 1);
  vi.useFakeTimers({ now: Date.now() + 10, toFake: ['Date'] });
  onTestFinished(() => (vi.useRealTimers(), closeSources()));
  return source;
}

test('a file that is overwritten while it is open gives no more bytes', () => {
  const path = write('old');
  utimesSync(path, 1000, 1000);
  const source = halfRead(path);
  writeFileSync(path, 'new');
  for (const offset of [1, 2]) expect(() => source.read(offset, 1)).toThrow('changed while it was being read');
});

// Windows renames over no file that is open.
test.skipIf(process.platform === 'win32')('a file that is replaced by renaming keeps its old bytes', () => {
  const path = write('old');
  const source = halfRead(path);
  renameSync(write('new'), path);
  expect(String(source.read(0, 3))).toBe('old');
});
