import { TOP_PRESSURE } from '../../src/views/plot/thermodynamics';
import type { Range } from '../../src/views/types';
import type { Sounding } from '../../src/views/plot/types';
import type { Size } from '../shared/hooks';
import type { Box } from './frame';

const MARGIN = { left: 38, right: 56, top: 22, bottom: 26 };
/** Degrees by which an isotherm leans while the pressure falls by a factor of e. */
const SKEW = 35;
const USUAL = { bottom: 1050, temperatures: [-40, 50] as Range };
/** A dew point further to the left than this is of air that is all but dry, and may leave the diagram. */
const DRIEST = -70;
/** The diagram's width over its height. Isotherms rise at 45° at about 1.1. */
const [NARROWEST, WIDEST] = [0.8, 1.45];

export function skewTWidth(height: number): number {
  return Math.round(WIDEST * (height - MARGIN.top - MARGIN.bottom)) + MARGIN.left + MARGIN.right;
}

/** Where a temperature at a pressure is, in CSS pixels. */
export class SkewTFrame {
  readonly box: Box;
  readonly bottom: number;
  /** At the ends of the bottom edge. They are the usual ones unless a sounding needs more. */
  readonly temperatures: Range;

  constructor(soundings: Pick<Sounding, 'levels'>[], size: Size) {
    const width = Math.max(1, Math.min(size.width, skewTWidth(size.height)) - MARGIN.left - MARGIN.right);
    const height = Math.max(1, Math.min(size.height - MARGIN.top - MARGIN.bottom, width / NARROWEST));
    this.box = { left: MARGIN.left, top: MARGIN.top, width, height };
    const levels = soundings.flatMap((own) => own.levels).filter(({ pressure }) => pressure >= TOP_PRESSURE);
    this.bottom = levels.reduce((most, { pressure }) => Math.max(most, pressure), USUAL.bottom);
    let [low, high] = USUAL.temperatures;
    for (const { pressure, temperature, dewpoint } of levels) {
      const [warm, dry] = [temperature, dewpoint].map((own) => own + SKEW * Math.log(this.bottom / pressure));
      for (const own of [warm, Math.max(DRIEST, dry)]) {
        if (own - 2 < low) low = 10 * Math.floor((own - 2) / 10);
        if (own + 2 > high) high = 10 * Math.ceil((own + 2) / 10);
      }
    }
    this.temperatures = [low, high];
  }

  yOf(pressure: number): number {
    return this.box.top + (this.box.height * Math.log(pressure / TOP_PRESSURE)) / Math.log(this.bottom / TOP_PRESSURE);
  }

  pointOf(temperature: number, pressure: number): [x: number, y: number] {
    const [low, high] = this.temperatures;
    const skewed = temperature + SKEW * Math.log(this.bottom / pressure);
    return [this.box.left + (this.box.width * (skewed - low)) / (high - low), this.yOf(pressure)];
  }
}
