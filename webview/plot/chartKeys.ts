import type { Frame } from './frame';
import type { Ruler } from './ruler';

export const KEYS_HELP =
  'Arrows read the values and go from line to line, + and - zoom, Page Up and Page Down move, and Home shows all.';

export interface KeyOutcome {
  ruler?: Ruler;
  cursor?: number;
  /** How many lines the highlight moves on. */
  lines?: number;
}

/** The arrows along the plot move the cursor, ten places with Shift, and those across it change the line. */
export function outcomeOf(
  { key, shiftKey }: KeyboardEvent,
  { ruler, isUpright, growsUp }: Frame,
  cursor: number | undefined,
): KeyOutcome | undefined {
  const { places } = ruler;
  const [horizontal, vertical] = [{ ArrowRight: 1, ArrowLeft: -1 }[key], { ArrowDown: 1, ArrowUp: -1 }[key]];
  const [step, lines] = isUpright ? [vertical && (growsUp ? -vertical : vertical), horizontal] : [horizontal, vertical];
  if (lines) return { lines };
  const [first, end] = ruler.indices();
  const isInView = cursor !== undefined && cursor >= first && cursor < end;
  if (step || key === 'End') {
    const wanted = !step ? places.length : isInView ? cursor + step * (shiftKey ? 10 : 1) : step > 0 ? first : end - 1;
    const next = Math.max(0, Math.min(places.length - 1, wanted));
    const share = ruler.shareOf(places[next]);
    return { cursor: next, ruler: share < 0 || share > 1 ? ruler.moved(share - 0.5) : undefined };
  }
  const centre = isInView ? ruler.shareOf(places[cursor]) : 0.5;
  if (key === '+' || key === '=') return { ruler: ruler.zoomed(2, centre) };
  if (key === '-') return { ruler: ruler.zoomed(0.5, centre) };
  if (key === 'PageUp' || key === 'PageDown') return { ruler: ruler.moved(key === 'PageUp' ? -0.5 : 0.5) };
  return key === 'Home' ? { ruler: ruler.showing(ruler.whole) } : undefined;
}
