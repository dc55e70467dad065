import type { Octets } from '../octets';

export type Block =
  | 'member'
  | 'largeMember'
  | 'untypedMember'
  | 'derived'
  | 'probability'
  | 'percentile'
  | 'interval'
  | 'spatial'
  | 'cluster'
  | 'quantile'
  | 'categories'
  | 'reference'
  | 'vicinity';

/** A number stands for so many octets that are passed over. */
type Tail = (Block | number)[];

/**
 * A template of code table 4.0, as the blocks it is built from. Most have a head that qualifies the parameter, then
 * the octets of template 4.0 from its generating process to its second surface, then a tail.
 */
export interface Template {
  /** The octets between the parameter number and the generating process. */
  head?: number | ((section: Octets) => number);
  /** What the head starts with. */
  starts?: 'chemical' | 'aerosol' | 'wave bin';
  /** Where in the head an interval of sizes, of wavelengths or of wave periods is: its type, and then its two limits. */
  intervals?: Partial<Record<'size' | 'wavelength' | 'period', number>>;
  /** The Manual has the generating process before the head. ecCodes writes it after, as in the other templates. */
  mayLeadWithProcess?: boolean;
  /** Satellite, radar and wave products replace part of template 4.0. */
  body?: 'observed bands' | 'short bands' | 'simulated bands' | 'radar' | 'no level';
  tail?: Tail;
}

/** The four templates that most families come in: plain, of a member, over an interval, and both. */
function family(
  numbers: (number | undefined)[],
  base: Template = {},
  member: Block = 'member',
): Record<number, Template> {
  const tails: Tail[] = [[], [member], ['interval'], [member, 'interval']];
  return Object.fromEntries(
    numbers.flatMap((number, index) => (number === undefined ? [] : [[number, { ...base, tail: tails[index] }]])),
  );
}

/** A template at a point in time, and the same over an interval. */
function pair(instant: number, interval: number, tail: Tail, base: Template = {}): Record<number, Template> {
  return { [instant]: { ...base, tail }, [interval]: { ...base, tail: [...tail, 'interval'] } };
}

const chemical = (head: Template['head']): Template => ({ head, starts: 'chemical' });
const aerosol = (head: number, intervals: Template['intervals']): Template => ({ head, starts: 'aerosol', intervals });
const POST_PROCESSED: Template = { head: 5 };
const WAVE_SPECTRUM: Template = { head: 8, starts: 'wave bin', body: 'no level' };
const WAVE_PERIODS: Template = { head: 11, intervals: { period: 12 } };
/** The octets of a reforecast's model version, and of the type and size of a large ensemble. */
const [VERSION, ENSEMBLE] = [7, 5];

/** Those of local times, verification scores, random fields and cross-sections are left out: no label here could describe them. */
export const PRODUCT_TEMPLATES: Record<number, Template | undefined> = {
  ...family([0, 1, 8, 11]),
  ...pair(2, 12, ['derived']),
  ...pair(3, 13, ['derived', 'cluster', 30]),
  ...pair(4, 14, ['derived', 'cluster', 26]),
  ...pair(5, 9, ['probability']),
  ...pair(6, 10, ['percentile']),
  7: {},
  15: { tail: ['spatial'] },
  20: { body: 'radar' },
  30: { body: 'short bands' },
  31: { body: 'observed bands' },
  ...family([32, 33, undefined, 34], { body: 'simulated bands' }),
  ...family([40, 41, 42, 43], chemical(2)),
  ...family([44, 45, 46, 85], aerosol(13, { size: 14 })),
  47: { ...aerosol(13, { size: 14 }), mayLeadWithProcess: true, tail: ['member', 'interval'] },
  ...family([48, 49], aerosol(24, { size: 14, wavelength: 25 })),
  ...pair(51, 91, ['categories']),
  ...family([53, 54], { head: (section) => 4 + 2 * section.unsigned(13) }),
  ...family([55, 59, 62, 63], { head: 6 }),
  56: { head: 6, tail: ['untypedMember'] },
  ...family(
    [57, 58, 67, 68],
    chemical((section) => 9 + 5 * section.unsigned(20)),
  ),
  ...pair(60, 61, ['member', VERSION]),
  ...family([70, 71, 72, 73], POST_PROCESSED),
  ...family([76, 77, 78, 79], chemical(3)),
  ...family([80, 81], aerosol(25, { size: 15, wavelength: 26 })),
  ...family([undefined, undefined, 82, 84], aerosol(14, { size: 15 })),
  83: { ...aerosol(14, { size: 15 }), mayLeadWithProcess: true, tail: ['member', 'interval'] },
  ...pair(86, 87, ['quantile']),
  ...pair(89, 90, ['quantile'], POST_PROCESSED),
  // With their bins in a list, and then by a formula.
  ...family([99, 100], WAVE_SPECTRUM),
  ...family([101, 102], WAVE_SPECTRUM),
  ...family([103, 104, 144, 145], WAVE_PERIODS),
  105: { tail: ['interval', 'reference'] },
  106: { tail: ['interval', 'member', 'reference'] },
  107: { tail: ['interval', 'derived', 'reference'] },
  ...family([108, 109, 110, 111], { head: 11, intervals: { wavelength: 12 } }),
  112: { tail: ['interval', 'probability', 'reference'] },
  ...family([113, 115, 114, 116], { head: (section) => 24 + section.unsigned(17) }, 'largeMember'),
  ...pair(117, 118, ['largeMember']),
  ...pair(119, 120, [ENSEMBLE, 'probability']),
  121: { tail: [ENSEMBLE, 'probability', 'vicinity'] },
  122: { tail: [ENSEMBLE, 'probability', 'interval', 'vicinity'] },
  123: { tail: ['interval', ENSEMBLE, 'probability', 'reference', 'vicinity'] },
  ...family([124, 125, 126, 127], chemical(25)),
  128: { tail: ['reference'] },
  129: { tail: ['member', 'reference'] },
  130: { tail: ['derived', 'reference'] },
  131: { tail: ['probability', 'reference'] },
  132: { tail: ['quantile', 'reference'] },
  133: { ...POST_PROCESSED, tail: ['quantile', 'reference'] },
  134: { tail: ['quantile', 'interval', 'reference'] },
  135: { ...POST_PROCESSED, tail: ['quantile', 'interval', 'reference'] },
  136: { tail: [ENSEMBLE, 'probability', 'reference', 'vicinity'] },
  // The size of the ensemble has three more octets.
  ...pair(137, 138, ['derived', 3, VERSION]),
  ...family([139, 140], WAVE_PERIODS, 'largeMember'),
  ...family([141, 142], WAVE_SPECTRUM, 'largeMember'),
  152: { ...chemical(2), tail: ['largeMember'] },
  ...pair(154, 155, ['largeMember', VERSION]),
  // JMA's radar composites and nowcasts add their own octets after template 4.8.
  50008: { tail: ['interval'] },
  50009: { tail: ['interval'] },
  50011: { tail: ['interval'] },
};
