import type { FileRef } from '../io/expand';
import type { Scratch } from '../io/scratch';
import type { Work } from '../io/work';
import type { Arguments, FlagKind } from './arguments';

export interface Command {
  flags: Record<string, FlagKind>;
  run(parsed: Arguments, scratch: Scratch, work: Work): Promise<void>;
}

export function toFiles(paths: readonly string[] = []): FileRef[] {
  return paths.map((path) => ({ path, name: path }));
}
