/** What an index says of a file's fields, in either style. */
import type { ByteRange } from '../../remote/ranges';
import type { GridDefinition } from '../grids/definition';
import type { Product } from '../product';
import type { ParameterTables } from '../tables/parameters';
import type { Times } from '../times';

/** A field as its own message describes it. */
export interface Header extends Times {
  product: Product;
  grid: GridDefinition;
}

/** The words of an index line, apart from where and when. Many lines share one. */
export interface Topic {
  /** Equal for topics that differ at most in what `adapted` changes. */
  readonly family: string;
  /** Its word for the parameter, which may stand for several. */
  readonly name: string;
  /** What the words say, given any `parameter` that its name was seen to stand for. Undefined where they leave the name, the units or a label in doubt. */
  guess(centre: number, tables: ParameterTables, parameter?: string): Product | undefined;
  /** The product of another topic of the family, made this one's. */
  adapted(product: Product): Product;
  /** Whether a message can be what the words say, as far as they are understood. */
  allows(product: Product, tables: ParameterTables): boolean;
  /** A field's line as the index has it, given our own. */
  lineLike(own: string): string;
}

/** A field of a remote file. Its range is its message's, and may end with padding. */
export interface Entry extends ByteRange {
  readonly number: number;
  /** From 1 where its message has several fields, and else 0. */
  readonly part: number;
  /** Absent where the file was listed without an index. */
  readonly topic?: Topic;
  /** The valid time and the window are NaN where the line does not tell. */
  readonly listed: Times;
  /** Once the message has been seen. */
  header?: Header;
}

/** Gives the one topic for these words, so that what is learnt of it serves all files. */
export type Intern = (words: string, make: () => Topic) => Topic;

/** Fewer bytes than this after a message are padding. */
export const SHORTEST_MESSAGE_BYTES = 128;

export const GUESSED = { timeOctets: [], labels: {} } satisfies Partial<Product>;
