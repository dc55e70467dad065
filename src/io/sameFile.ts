import { realpathSync, statSync, type BigIntStats } from 'node:fs';

/** In big integers, since NTFS's file numbers do not fit in a double. */
export function statOrNothing(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Some network drives give every file one of these numbers. */
const NO_NUMBER = [0n, -1n, 2n ** 64n - 1n];

/** The system's own function knows the stored case of a name, but fails on some virtual drives of Windows. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return realpathSync(path);
  }
}

/** Compares the files themselves, so a link or another spelling of the path does not get past. */
export function isSameFile(a: string, b: string): boolean {
  const first = statOrNothing(a);
  const second = first && statOrNothing(b);
  if (!first || !second) return false;
  if (NO_NUMBER.includes(first.ino)) return realPath(a) === realPath(b);
  return first.ino === second.ino && first.dev === second.dev;
}
