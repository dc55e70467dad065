/** The axis that a plot runs along: where a place is on it, and how it zooms. */
import { firstFrom } from '../../src/dataset/axis';
import type { Range } from '../../src/views/types';
import type { Plot } from '../../src/views/plot/types';

/** All the places, and the whole of every bar. */
function extentOf({ places, panels }: Pick<Plot, 'places' | 'panels'>): Range {
  let [low = 0, high = 1] = [places.at(0), places.at(-1)];
  for (const spans of new Set(panels.flatMap(({ lines }) => lines.map((line) => line.spans)))) {
    for (const start of spans?.starts ?? []) if (start < low) low = start;
    for (const end of spans?.ends ?? []) if (end > high) high = end;
  }
  const room = low < high ? 0 : Math.min(3600, Math.abs(low) / 100) || 1;
  return [low - room, high + room];
}

export class Ruler {
  private constructor(
    readonly places: Float64Array,
    readonly isLogarithmic: boolean,
    readonly whole: Range,
    readonly range: Range,
  ) {}

  static of(plot: Pick<Plot, 'along' | 'places' | 'panels'>): Ruler {
    const whole = extentOf(plot);
    return new Ruler(plot.places, plot.along.role === 'pressure' && whole[0] > 0, whole, whole);
  }

  get isZoomed(): boolean {
    return this.range[0] > this.whole[0] || this.range[1] < this.whole[1];
  }

  /** The indices in view, with so many more at each end. The last is not included. */
  indices(more = 0): Range {
    const { places, range } = this;
    const end = firstFrom(places, range[1]);
    return [
      Math.max(0, firstFrom(places, range[0]) - more),
      Math.min(places.length, end + Number(places[end] === range[1]) + more),
    ];
  }

  /** From 0 at the low end of the view to 1 at the high one. */
  shareOf(place: number): number {
    const [low, high] = this.range;
    return this.isLogarithmic ? Math.log(place / low) / Math.log(high / low) : (place - low) / (high - low);
  }

  placeAt(share: number): number {
    const [low, high] = this.range;
    return this.isLogarithmic ? low * (high / low) ** share : low + share * (high - low);
  }

  nearest(share: number): number {
    const { places } = this;
    const next = Math.min(places.length - 1, firstFrom(places, this.placeAt(share)));
    return next > 0 && share - this.shareOf(places[next - 1]) < this.shareOf(places[next]) - share ? next - 1 : next;
  }

  showing(range: Range): Ruler {
    return new Ruler(this.places, this.isLogarithmic, this.whole, range);
  }

  /** The view between two shares of this one, moved to lie within the whole. It is never so short that it holds no place. */
  between(from: number, to: number): Ruler {
    const [first, last] = this.whole.map((place) => this.shareOf(place));
    const length = to - from;
    if (length >= last - first - 1e-9) return this.showing(this.whole);
    const start = Math.max(first, Math.min(from, last - length));
    const next = this.showing([
      start === first ? this.whole[0] : this.placeAt(start),
      start === last - length ? this.whole[1] : this.placeAt(start + length),
    ]);
    const [firstIndex, end] = next.indices();
    return length < 1 && end === firstIndex ? this : next;
  }

  /** The place at `share` stays where it is. */
  zoomed(factor: number, share = 0.5): Ruler {
    return this.between(share - share / factor, share + (1 - share) / factor);
  }

  moved(shares: number): Ruler {
    return this.between(shares, 1 + shares);
  }
}
