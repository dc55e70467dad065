import { lstatSync, readdirSync, statSync } from 'node:fs';
import { join, parse, sep } from 'node:path';
import { memo } from '../collections';
import { choicesIn, expandRange, withRangesApart } from './braces';
import { realPath } from './sameFile';

type Picomatch = typeof import('picomatch').default;

const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';
const SEPARATOR = sep === '/' ? '/' : /[\\/]/;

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

function isThere(path: string): boolean {
  return orElse(() => lstatSync(path) && true, false);
}

/**
 * What one part of a pattern matches in the folders. Names such as `run [1]` are common, so in each folder the plainest
 * reading that matches counts: the name itself, then `*` and `?` alone as wildcards, then the whole syntax.
 */
function matchPart(folders: string[], part: string, picomatch: Picomatch): string[] {
  if (part === '**') return folders.flatMap((folder) => withSubfolders(folder));
  if (!/[*?[{(|\\]/.test(part)) return folders.map((folder) => join(folder, part)).filter(isThere);

  const matchers = new Map<string, (name: string) => boolean>();
  const options = { nocase: IGNORES_CASE, nonegate: true, posix: true, expandRange };
  const matchIn = (folder: string, readings: string[]): string[] => {
    if (isThere(join(folder, part))) return [join(folder, part)];
    const names = namesIn(folder);
    if (names.length === 0) return [];
    for (const reading of readings) {
      const isMatch = memo(matchers, reading, () => picomatch(reading, options));
      // macOS may store an accent apart from its letter.
      const found = names.filter((name) => isMatch(name.normalize()));
      if (found.length > 0) return found.map((name) => join(folder, name));
    }
    return [];
  };
  const plain = part.normalize().replace(/[[\]{}()|!+@"]/g, '\\$&');
  const escaped = (special: RegExp): string => withRangesApart(part.normalize()).replace(special, '\\$&');
  const [withoutGroups, withGroups] = [escaped(/(?<!\\)[()|"]/g), escaped(/"/g)];
  const hasExtglob = /[?*+@!]\(/.test(part);
  const readings = [plain, ...(hasExtglob ? [] : [withoutGroups])];
  if (hasExtglob || part.includes('|')) readings.push(withGroups);
  const found = folders.flatMap((folder) => matchIn(folder, readings));
  // `(1)` is seldom meant as a group, so it is one only where no folder has such a name.
  if (found.length > 0 || readings.includes(withGroups)) return found;
  return folders.flatMap((folder) => matchIn(folder, [withGroups]));
}

/** The patterns that a choice across folders stands for, as one name at a time cannot match it. */
function acrossFolders(pattern: string): string[] | undefined {
  const text = withRangesApart(pattern);
  for (const brackets of ['{,}', '(|)'] as const) {
    const choice = choicesIn(text, brackets).find(({ items }) =>
      items.some((item) => item === '..' || item.split(SEPARATOR).length > 1),
    );
    if (!choice) continue;
    const before = text.slice(0, choice.start);
    const start = brackets === '(|)' ? before.replace(/@$/, '') : before;
    return choice.items.map((item) => start + item + text.slice(choice.end));
  }
  return undefined;
}

function matchPattern(pattern: string, picomatch: Picomatch): string[] {
  // A drive or a network share is no pattern, and cannot be listed.
  const { root } = parse(pattern);
  const rest = pattern.slice(root.length);
  const each = acrossFolders(rest);
  if (each) return each.flatMap((one) => matchPattern(root + one, picomatch));
  const parts = rest.split(SEPARATOR).filter(Boolean);
  if (parts.at(-1) === '**') parts.push('*');
  // `C:` alone is that drive's working folder.
  const start = root.endsWith(':') ? `${root}.` : root;
  return parts.reduce((folders, part) => matchPart(folders, part, picomatch), [start]);
}

/** The paths that a pattern stands for, in order. */
export async function glob(pattern: string): Promise<string[]> {
  const { default: picomatch } = await import('picomatch');
  return matchPattern(pattern, picomatch).sort();
}
