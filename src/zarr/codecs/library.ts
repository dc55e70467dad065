import { DamagedError, messageOf } from '../../errors';
import type { JsonObject } from '../json';

/** What zarrita's codecs have in common. Some take and give bytes, and others arrays. */
interface Entry<Input, Output> {
  fromConfig(configuration: JsonObject, metadata?: object): { decode(input: Input): Output | Promise<Output> };
}

/** Undoes one of zarrita's codecs, which is loaded on first use. */
export async function undoByLibrary<Input, Output>(
  name: string,
  input: Input,
  configuration: JsonObject = {},
  metadata?: object,
): Promise<Output> {
  const { registry } = await import('zarrita');
  const entry = (await registry.get(name)?.()) as unknown as Entry<Input, Output>;
  try {
    return await entry.fromConfig(configuration, metadata).decode(input);
  } catch (error) {
    throw new DamagedError(`a chunk is not valid ${name} data: ${messageOf(error)}`);
  }
}
