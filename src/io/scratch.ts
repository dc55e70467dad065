import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A private folder for temporary files, made on first use. */
export class Scratch {
  private folder?: string;
  private count = 0;

  constructor(private readonly parent: string = tmpdir()) {}

  newPath(): string {
    if (!this.folder) {
      mkdirSync(this.parent, { recursive: true, mode: 0o700 });
      this.folder = mkdtempSync(join(this.parent, 'gridpick-'));
    }
    return join(this.folder, String(this.count++));
  }

  remove(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    this.folder = undefined;
  }
}
