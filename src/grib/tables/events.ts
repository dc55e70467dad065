/** Code table 4.9: the event, and the limit that it is about. */
const EVENTS: Record<number, [event: string, limit?: 'lower' | 'upper' | 'both'] | undefined> = {
  0: ['below', 'lower'],
  1: ['above', 'upper'],
  2: ['between', 'both'],
  3: ['above', 'lower'],
  4: ['below', 'upper'],
  5: ['equal', 'lower'],
  6: ['above normal'],
  7: ['near normal'],
  8: ['below normal'],
  10: ['quantile', 'both'],
};

export function eventOf({ type, lower, upper }: { type: number; lower?: number; upper?: number }): {
  event: string;
  threshold?: number;
  threshold_to?: number;
} {
  const [event, limit] = EVENTS[type] ?? [`type ${type}`, 'both'];
  return {
    event,
    threshold: limit && (limit === 'upper' ? upper : lower),
    threshold_to: limit === 'both' ? upper : undefined,
  };
}
