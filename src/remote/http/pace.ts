import { closeSync, mkdirSync, openSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf } from '../../errors';
import { hashOf } from '../cache/key';
import type { HostLimits } from '../settings';

/** A rate's span is cut into about this many beats, so that a small pick need not wait between its requests. */
const BEATS = 20;

/**
 * Keeps a host's rate. The clock is cut into beats of a few turns each, and a request takes a turn of the present beat.
 * Processes share the turns by making a file for each, which only one of them can.
 */
export class Pace {
  private readonly prefix: string;
  private readonly turnsInBeat: number;
  private readonly beatMs: number;
  private beat = 0;
  private nextTurn = 0;

  constructor(hostname: string, { requests, perMs }: NonNullable<HostLimits['rate']>) {
    this.prefix = `${hashOf(hostname)}-`;
    this.turnsInBeat = Math.ceil(requests / BEATS);
    // A span that starts within a beat touches one beat more than it is long.
    this.beatMs = perMs / Math.max(1, Math.floor(requests / this.turnsInBeat) - 1);
  }

  /** Takes a turn and gives 0, or else the milliseconds until there may be one. */
  take(folder: string, now = Date.now()): number {
    const beat = Math.floor(now / this.beatMs);
    if (beat !== this.beat) [this.beat, this.nextTurn] = [beat, 0];
    while (this.nextTurn < this.turnsInBeat) if (this.claim(folder, this.nextTurn++)) return 0;
    return Math.max(1, Math.ceil((beat + 1) * this.beatMs - now));
  }

  private claim(folder: string, turn: number): boolean {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      closeSync(openSync(join(folder, `${this.prefix}${this.beat}-${turn}`), 'wx', 0o600));
      if (turn === 0) this.removePast(folder);
      return true;
    } catch (error) {
      // Where the folder cannot be written, this thread still keeps the rate by itself.
      return codeOf(error) !== 'EEXIST' || (error as { syscall?: string }).syscall !== 'open';
    }
  }

  private removePast(folder: string): void {
    for (const name of readdirSync(folder))
      if (name.startsWith(this.prefix) && parseInt(name.slice(this.prefix.length)) < this.beat - BEATS)
        rmSync(join(folder, name), { force: true });
  }
}
