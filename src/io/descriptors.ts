import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';

/** Linux's own bound. */
const MOST_LINKS = 40;
const DESCRIPTOR_FOLDER = /^\/(dev|proc\/\d+(\/task\/\d+)?)\/fd$/;

/** The open file that `/dev/stdout`, `/dev/fd/3` or a link to one stands for. `/proc/1/fd/1` is another process's. */
export function descriptorNamed(path: string): { number: number; isOurs: boolean } | undefined {
  try {
    for (let links = 0; links < MOST_LINKS; links++) {
      const folder = realpathSync(dirname(path));
      if (DESCRIPTOR_FOLDER.test(folder) && /^\d+$/.test(basename(path)))
        return { number: Number(basename(path)), isOurs: folder === realpathSync('/dev/fd') };
      path = resolve(folder, readlinkSync(path));
    }
  } catch {
    // It is no link, or is not there.
  }
  return undefined;
}
