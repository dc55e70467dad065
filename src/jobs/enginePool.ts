import { EngineClient } from './engineClient';

export interface Lease {
  readonly engine: EngineClient;
  release(): void;
}

/**
 * A thread for each set of files that some view shows. Views of the same files share what it has read, a crash or a
 * long pick leaves other files alone, and closing the last view frees all of its memory.
 */
export class EnginePool {
  private readonly leased = new Map<string, { engine: EngineClient; users: number }>();
  /** Started ahead, so that the next file opens at once. */
  private spare?: EngineClient;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly script: string,
    private readonly newScratchPath: () => string,
  ) {}

  get engines(): EngineClient[] {
    return [...this.leased.values()].map(({ engine }) => engine);
  }

  lease(key: string): Lease {
    const entry = this.leased.get(key) ?? { engine: this.takeSpare(), users: 0 };
    this.leased.set(key, entry);
    entry.users++;
    let isReleased = false;
    return {
      engine: entry.engine,
      release: () => {
        if (isReleased) return;
        isReleased = true;
        if (--entry.users > 0) return;
        this.leased.delete(key);
        entry.engine.dispose();
      },
    };
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const engine of [...this.engines, this.spare]) engine?.dispose();
    this.leased.clear();
  }

  private takeSpare(): EngineClient {
    const engine = this.spare ?? new EngineClient(this.script, this.newScratchPath);
    this.spare = undefined;
    clearTimeout(this.timer);
    // Later, so as not to compete with the file that is opening now.
    this.timer = setTimeout(() => (this.spare = new EngineClient(this.script, this.newScratchPath)), 2000);
    return engine;
  }
}
