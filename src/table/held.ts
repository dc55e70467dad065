import { joinBlocks, type Blocks } from './blocks';
import type { Result } from './result';

/** A result whose rows have all been made. */
export interface Held extends Result {
  readonly blocks: Blocks;
}

export async function hold(result: Result | Held): Promise<Held> {
  if ('blocks' in result) return result;
  const batches: Blocks[] = [];
  for await (const batch of result.batches()) batches.push(batch);
  const blocks = joinBlocks(batches);
  return { schema: result.schema, blocks, batches: () => [blocks] };
}
