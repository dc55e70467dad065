import type { Process } from '../../dataset/timing';

/** What a code makes of the parameter's values. */
export type Effect =
  | 'same'
  /** In its units, but a sum or a root of squares, to which no shift of the zero applies. */
  | 'unshiftable'
  | 'difference'
  | 'square'
  | 'percent'
  | 'index'
  | 'category'
  | 'years'
  | 'unknown';

/** A code that says what was done to a parameter. */
export interface Qualifier {
  /** What tells the variable from its namesakes. Users' programs rely on these, so a code keeps its suffix. */
  readonly suffix: string;
  readonly longName: string;
  /** As in NCEP's inventories. */
  readonly text: string;
  readonly effect: Effect;
  /** The suffix is there even without a namesake. Where it is not, a pick warns instead. */
  readonly isInName?: boolean;
  readonly process?: Process;
}

export function qualifier(suffix: string, longName: string, text: string, effect: Effect = 'same'): Qualifier {
  return { suffix, longName, text, effect };
}

export function inName(...given: Required<Parameters<typeof qualifier>>): Qualifier {
  return { ...qualifier(...given), isInName: true };
}

/** Rows of a table whose suffixes are only its codes' numbers. */
export type Numbered = Record<number, [longName: string, effect?: Effect] | undefined>;

export function isPlain({ effect }: Qualifier): boolean {
  return effect === 'same' || effect === 'unshiftable';
}
