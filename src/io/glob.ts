import { lstatSync, readdirSync, statSync } from 'node:fs';
import { join, parse, sep } from 'node:path';
import { realPath } from './sameFile';

type Picomatch = typeof import('picomatch').default;

const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';
const SEPARATOR = sep === '/' ? '/' : /[\\/]/;
const MOST_IN_RANGE = 100_000;

export function isPattern(text: string): boolean {
  return /[*?[{]/.test(text);
}

/** As in a shell, a folder that cannot be listed matches nothing. */
function orElse<Result>(look: () => Result, otherwise: Result): Result {
  try {
    return look();
  } catch {
    return otherwise;
  }
}

function namesIn(folder: string): string[] {
  return orElse(() => readdirSync(folder || '.'), []);
}

/** The folder and all below it. `above` holds the real paths that lead here, since a link may lead back to one. */
function withSubfolders(folder: string, above: readonly string[] = []): string[] {
  const real = orElse(() => statSync(folder || '.').isDirectory() && realPath(folder || '.'), false);
  if (!real || above.includes(real)) return [];
  const names = namesIn(folder).filter((name) => !name.startsWith('.'));
  return [folder, ...names.flatMap((name) => withSubfolders(join(folder, name), [...above, real]))];
}

/** `{000..048..3}` as a shell counts it. picomatch would make a class of its characters, and match other files. */
function expandRange(from: string, to: string, stride?: unknown): string {
  const [first, last] = [Number(from), Number(to)].sort((a, b) => a - b);
  if (!/^\d+$/.test(from + to)) return /^[a-z]{2}$/i.test(from + to) ? `[${[from, to].sort().join('-')}]` : '(?!)';
  const step = Math.abs(Number(stride)) || 1;
  const count = Math.floor((last - first) / step) + 1;
  if (count > MOST_IN_RANGE) return '(?!)';
  const width = [from, to].some((end) => /^0\d/.test(end)) ? Math.max(from.length, to.length) : 0;
  const numberAt = (index: number): number => (Number(from) === first ? first + index * step : last - index * step);
  return `(?:${Array.from({ length: count }, (_, index) => String(numberAt(index)).padStart(width, '0')).join('|')})`;
}

/**
 * What one part of a pattern matches in the folders. Names such as `run [1]` are common, so the plainest reading that
 * matches anything counts: the name itself, then `*` and `?` alone as wildcards, then the whole syntax.
 */
function matchPart(folders: string[], part: string, picomatch: Picomatch): string[] {
  if (part === '**') return folders.flatMap((folder) => withSubfolders(folder));
  const named = folders.map((folder) => join(folder, part));
  if (!/[*?[{(\\]/.test(part)) return named;
  const existing = named.filter((path) => orElse(() => lstatSync(path) && true, false));
  if (existing.length > 0) return existing;

  const listings = folders.map((folder) => ({ folder, names: namesIn(folder) }));
  const escaped = (special: RegExp): string => part.normalize().replace(special, '\\$&');
  const hasGroups = /[?*+@!]\(/.test(part);
  for (const reading of [escaped(/[[\]{}()|!+@"]/g), escaped(hasGroups ? /"/g : /(?<!\\)[()|"]/g)]) {
    const isMatch = picomatch(reading, { nocase: IGNORES_CASE, nonegate: true, posix: true, expandRange });
    // macOS may store an accent apart from its letter.
    const found = listings.flatMap(({ folder, names }) =>
      names.filter((name) => isMatch(name.normalize())).map((name) => join(folder, name)),
    );
    if (found.length > 0) return found;
  }
  return [];
}

function matchPattern(pattern: string, picomatch: Picomatch): string[] {
  // A drive or a network share is no pattern, and cannot be listed.
  const { root } = parse(pattern);
  const rest = pattern.slice(root.length);
  const choice = [...rest.matchAll(/\{([^{}]*)\}/g)].find(
    ([, inner]) => inner.includes(',') && inner.split(SEPARATOR).length > 1,
  );
  if (choice) {
    const [before, after] = [root + rest.slice(0, choice.index), rest.slice(choice.index + choice[0].length)];
    return choice[1].split(',').flatMap((item) => matchPattern(before + item + after, picomatch));
  }
  const parts = rest.split(SEPARATOR).filter(Boolean);
  if (parts.at(-1) === '**') parts.push('*');
  // `C:` alone is that drive's working folder.
  const start = root.endsWith(':') ? `${root}.` : root;
  return parts.reduce((folders, part) => matchPart(folders, part, picomatch), [start]);
}

/** The paths that a pattern stands for, in order. Those that end in a plain name need not exist. */
export async function glob(pattern: string): Promise<string[]> {
  const { default: picomatch } = await import('picomatch');
  return matchPattern(pattern, picomatch).sort();
}
