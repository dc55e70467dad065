import { mkdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { systemError } from '../errors';
import { guard } from './leftovers';

/** A private folder for temporary files, made on first use. */
export class Scratch {
  private folder?: { path: string; dismissGuard: () => void };
  private count = 0;

  constructor(private readonly parent: string = tmpdir()) {}

  newPath(): string {
    this.folder ??= this.make();
    return join(this.folder.path, String(this.count++));
  }

  remove(): void {
    const { folder } = this;
    this.folder = undefined;
    try {
      if (folder) rmSync(folder.path, { recursive: true, force: true, maxRetries: 3 });
      folder?.dismissGuard();
    } catch {
      // Windows keeps a folder while a file in it is open. That must not fail a finished pick, and the guard stays.
    }
  }

  private make(): NonNullable<Scratch['folder']> {
    // The guard needs the name before the folder is there, which rules out mkdtemp. A name that is taken fails.
    const path = join(this.parent, `gridpick-${Math.random().toString(36).slice(2)}`);
    const dismissGuard = guard.watch(path);
    try {
      mkdirSync(this.parent, { recursive: true, mode: 0o700 });
      mkdirSync(path, { mode: 0o700 });
    } catch (error) {
      dismissGuard();
      throw systemError('write', `temporary files in ${this.parent}`, error);
    }
    return { path, dismissGuard };
  }
}
