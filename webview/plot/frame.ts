import type { Range } from '../../src/views/types';
import type { Panel, Plot } from '../../src/views/plot/types';
import { roundTicks } from '../../src/views/ticks';
import { shortNumber } from '../shared/format';
import type { Size } from '../shared/hooks';
import type { Ruler } from './ruler';

export interface Box extends Size {
  left: number;
  top: number;
}

export interface Margins {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Of the values in view, so that a zoom fills the panel. Bars stand on zero. */
function valueRange({ nature, lines }: Panel, ruler: Ruler): Range {
  if (nature === 'direction') return [0, 360];
  const [first, end] = ruler.indices(ruler.isZoomed ? 1 : 0);
  const hasBars = lines.some(({ mark }) => mark === 'bars');
  let [low, high] = hasBars ? [0, 0] : [Infinity, -Infinity];
  for (const { values, bands } of lines)
    for (const own of [values, ...bands.flatMap((band) => [band.low, band.high])])
      for (let i = first; i < end; i++) {
        if (own[i] < low) low = own[i];
        if (own[i] > high) high = own[i];
      }
  if (low > high || (low === 0 && high === 0)) return nature === 'category' ? [-0.5, 1.5] : [0, 1];
  const room = nature === 'category' ? Math.max(0.5, (high - low) / 16) : (high - low) / 16 || Math.abs(low) / 100;
  // What is never negative gets no negative ticks.
  return [low >= 0 && nature === 'scalar' ? Math.max(0, low - room) : low - room, high + room];
}

const [LEAST_LEFT, DIGIT_PIXELS, BESIDE_DIGITS] = [68, 7.7, 28];

/** Room for the longest tick of any panel, so that those under each other stay in line. */
function leftMargin(panels: Panel[], ruler: Ruler): number {
  const ticks = panels.flatMap((panel) => roundTicks(...valueRange(panel, ruler), 20));
  return Math.ceil(
    Math.max(LEAST_LEFT, ...ticks.map((tick) => BESIDE_DIGITS + DIGIT_PIXELS * shortNumber(tick).length)),
  );
}

/** Where the places and values of one panel are, in CSS pixels. */
export class Frame {
  readonly margins: Margins;
  readonly box: Box;
  readonly values: Range;
  /** Pressure and depth grow downward. So do a model's levels, unless they are counted from the ground. */
  readonly growsUp: boolean;
  private readonly isCircular: boolean;

  constructor(
    { along, panels }: Plot,
    panel: Panel,
    readonly ruler: Ruler,
    readonly isUpright: boolean,
    { width, height }: Size,
  ) {
    const bottom = isUpright || panel === panels.at(-1) || along.calendar === undefined ? 40 : 22;
    const margins = (this.margins = {
      left: isUpright ? LEAST_LEFT : leftMargin(panels, ruler),
      right: isUpright ? 20 : 36,
      top: 8,
      bottom,
    });
    this.box = {
      left: margins.left,
      top: margins.top,
      width: Math.max(1, width - margins.left - margins.right),
      height: Math.max(1, height - margins.top - margins.bottom),
    };
    this.values = valueRange(panel, ruler);
    this.growsUp = along.role === 'height' || /^(bottom_top|lay)/i.test(along.name);
    this.isCircular = panel.nature === 'direction';
  }

  get length(): number {
    return this.isUpright ? this.box.height : this.box.width;
  }

  /** The pixel of a place: its x in a series, and its y in a profile. */
  along(place: number): number {
    const [{ left, top }, share] = [this.box, this.ruler.shareOf(place)];
    return this.isUpright ? top + this.length * (this.growsUp ? 1 - share : share) : left + this.length * share;
  }

  across(value: number): number {
    const [{ left, top, width, height }, [low, high]] = [this.box, this.values];
    const share =
      ((this.isCircular && (value < 0 || value > 360) ? ((value % 360) + 360) % 360 : value) - low) / (high - low);
    return this.isUpright ? left + width * share : top + height * (1 - share);
  }

  pointOf(place: number, value: number): [x: number, y: number] {
    return this.isUpright ? [this.across(value), this.along(place)] : [this.along(place), this.across(value)];
  }

  /** The ruler's share under a pixel, kept within the view. */
  shareAt(x: number, y: number): number {
    const share = this.isUpright ? (y - this.box.top) / this.length : (x - this.box.left) / this.length;
    return Math.max(0, Math.min(1, this.isUpright && this.growsUp ? 1 - share : share));
  }
}
