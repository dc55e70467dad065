import type { Octets } from '../octets';

/**
 * A template of code table 4.0, as the blocks it is built from. Most have a head that qualifies the parameter, then
 * the octets of template 4.0 from its generating process to its second surface, then a tail.
 */
export interface Template {
  /** The octets between the parameter number and the generating process. */
  head?: number | ((section: Octets) => number);
  /** The head starts with a constituent or an aerosol type. */
  hasConstituent?: boolean;
  /** Where in the head an interval of sizes, of wavelengths or of wave periods is: its type, and then its two limits. */
  intervals?: Partial<Record<'size' | 'wavelength' | 'period', number>>;
  /** Satellite and radar products replace part of template 4.0. */
  body?: 'observed bands' | 'simulated bands' | 'radar';
  /** A number stands for so many octets that are passed over. */
  tail?: (
    | 'member'
    | 'derived'
    | 'probability'
    | 'percentile'
    | 'interval'
    | 'spatial'
    | 'cluster'
    | 'quantile'
    | 'anomaly'
    | number
  )[];
}

/** The four templates that most families come in: plain, of a member, over an interval, and both. */
function family(numbers: (number | undefined)[], base: Template = {}): Record<number, Template> {
  const tails: Template['tail'][] = [[], ['member'], ['interval'], ['member', 'interval']];
  return Object.fromEntries(
    numbers.flatMap((number, index) => (number === undefined ? [] : [[number, { ...base, tail: tails[index] }]])),
  );
}

const constituent = (head: Template['head'], intervals?: Template['intervals']): Template => ({
  head,
  hasConstituent: true,
  intervals,
});

export const PRODUCT_TEMPLATES: Record<number, Template | undefined> = {
  ...family([0, 1, 8, 11]),
  2: { tail: ['derived'] },
  3: { tail: ['derived', 'cluster'] },
  4: { tail: ['derived', 'cluster'] },
  5: { tail: ['probability'] },
  6: { tail: ['percentile'] },
  7: {},
  9: { tail: ['probability', 'interval'] },
  10: { tail: ['percentile', 'interval'] },
  12: { tail: ['derived', 'interval'] },
  13: { tail: ['derived', 32, 'interval'] },
  14: { tail: ['derived', 28, 'interval'] },
  15: { tail: ['spatial'] },
  20: { body: 'radar' },
  31: { body: 'observed bands' },
  ...family([32, 33, undefined, 34], { body: 'simulated bands' }),
  ...family([40, 41, 42, 43], constituent(2)),
  ...family([undefined, 45, 46, 85], constituent(13, { size: 14 })),
  47: { head: 13, tail: ['member', 'interval'] },
  ...family([48, 49], constituent(24, { size: 14, wavelength: 25 })),
  51: {},
  ...family([53, 54], { head: (section) => 4 + 2 * section.unsigned(13) }),
  ...family([55, 59, 62, 63], { head: 6 }),
  ...family(
    [57, 58, 67, 68],
    constituent((section) => 9 + 5 * section.unsigned(20)),
  ),
  60: { tail: ['member'] },
  61: { tail: ['member', 7, 'interval'] },
  ...family([70, 71, 72, 73], { head: 5 }),
  ...family([76, 77, 78, 79], constituent(3)),
  ...family([80, 81], constituent(25, { size: 15, wavelength: 26 })),
  ...family([undefined, undefined, 82, 84], constituent(14, { size: 15 })),
  86: { tail: ['quantile'] },
  87: { tail: ['quantile', 'interval'] },
  ...family([103, 104], { head: 11, intervals: { period: 12 } }),
  105: { tail: ['interval', 'anomaly'] },
  106: { tail: ['interval', 'member', 'anomaly'] },
  107: { tail: ['interval', 'derived', 'anomaly'] },
  // JMA's radar composites and nowcasts add their own octets after template 4.8.
  50008: { tail: ['interval'] },
  50009: { tail: ['interval'] },
  50011: { tail: ['interval'] },
};
