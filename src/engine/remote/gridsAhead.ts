import { inLanes } from '../../cf/raw/lanes';
import type { Selection } from '../../dataset/dataset';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';

const MOST_AT_ONCE = 32;
const MOST_CELLS_AT_ONCE = 16_000_000;

/** A pick builds its grids one after another, and each remote file's positions would take their own round trips. */
export async function buildGridsAhead(selections: readonly Selection[], work: Work): Promise<void> {
  const ofFiles = new Map(selections.map((selection) => [selection.variable.dataset, selection]));
  if (ofFiles.size < 3) return;
  // The pick gives a grid's doubts and faults when it comes to it.
  const quiet = work.fork({ onNotice: undefined });
  const cellsOf = async ({ variable, fields }: Selection): Promise<number | undefined> => {
    try {
      return (await variable.grid(fields[0], quiet)).size;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  // The first tells how large they are, and may be the one that all borrow.
  const [first, ...others] = ofFiles.values();
  const cells = await cellsOf(first);
  if (!cells) return;
  const lanes = Math.min(MOST_AT_ONCE, Math.ceil(MOST_CELLS_AT_ONCE / cells));
  await inLanes(others.length, lanes, quiet, async (index) => void (await cellsOf(others[index])));
}
