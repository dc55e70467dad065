/** What a quantity's name and units tell of its times, for files that do not say. */
import { SECONDS_A_DAY } from './calendar';
import type { Quantity } from './quantity';
import type { Process } from './timing';
import { parseUnits } from './udunits';
import { inBaseUnits, isDepthOfWater } from './units';

const STATES = /precipitable|column|content|depth|on the ground|snow water equiv|equivalent of accumulated/i;

/** Whether it is an amount that builds up over time. */
export function isTotal({ longName, name, units, meaning }: Quantity): boolean {
  if (/^accumulated/i.test(longName)) return true;
  if (STATES.test(longName) || /^(SNOW|swe|sdwe?)$/.test(name)) return false;
  if (meaning.isPrecipitation || /snow ?melt|transpiration/i.test(longName)) return isDepthOfWater(units);
  if (/^([kM]?J[ /.]?m|W ?m\S* s$)/.test(units)) return /radiation|flux|dissipation/i.test(longName);
  if (/^N ?m\S* s$/.test(units)) return /stress/i.test(longName);
  return units === 's' && /sunshine duration/i.test(longName);
}

/** Temperatures, pressures, speeds, shares and rates do not add up over time. */
export function isIntensive({ units, nature }: Quantity): boolean {
  const dimension = parseUnits(units)?.dimension ?? '';
  return nature !== 'scalar' || /^(K|Pa|m s-1|kg m-2 s-1)$/.test(dimension) || /^(%|W[ /]m\S*$)/.test(units);
}

/** ECMWF's names tell what was done over the window that ends at a field's time. */
export function impliedProcess(quantity: Quantity): Process | undefined {
  const { longName } = quantity;
  if (isTotal(quantity)) return 'sum';
  if (/^time-mean |^mean .* (rate|flux|stress)\b/i.test(longName)) return 'mean';
  if (!/since previous post-processing|in the last \d+ hours/i.test(longName)) return undefined;
  return /\bminimum/i.test(longName) ? 'minimum' : /maximum|gust/i.test(longName) ? 'maximum' : undefined;
}

/** WRF empties these after every interval, though it calls them accumulated. */
export function isEmptiedEachStep({ longName }: Quantity): boolean {
  return /prec_acc_dt/i.test(longName);
}

/** The seconds of the window that its name gives, as in "over the last hour". */
export function namedWindow({ longName }: Quantity): number | undefined {
  const [, count = '1', unit] =
    /\b(?:last|past|previous|preceding) (?:(\d+(?:\.\d+)?)[ -]?)?(h(?:ou)?rs?|h|min(?:ute)?s?)\b/i.exec(longName) ?? [];
  return unit ? Number(count) * (/^h/i.test(unit) ? 3600 : 60) || undefined : undefined;
}

/** WRF's own word for a running total. */
export function isNamedRunning(quantity: Quantity): boolean {
  return /^accumulated/i.test(quantity.longName) && !isEmptiedEachStep(quantity) && !namedWindow(quantity);
}

/** Whether its names hint that it counts from the start of its run, as MET Norway's `precipitation_amount_acc` does. */
export function hintsAtRunning({ name, longName }: Quantity): boolean {
  if (/\b(since|from) (the )?(\w+ )?(start|beginning|initiali[sz]ation)\b/i.test(longName)) return true;
  return /_acc(um(ulated)?)?$/i.test(name) && !/\d[ _-]?(h|min)|hourly|daily/i.test(`${name} ${longName}`);
}

/** Rises, and repeats of a value above 0. Fewer come by chance at the end of a dry spell. */
const FEWEST_SIGNS = 3;

/** Amounts rise and fall. A running total only rises, unless it starts again after midnight, as ERA5-Land's does. */
export class Trend {
  hasFallen = false;
  private rises = 0;
  private repeats = 0;

  /** Takes in one place's values, in the order of their times. */
  add(times: Float64Array, values: Float64Array): void {
    const slack = 1e-3 * values.reduce((most, value) => (value > most ? value : most), 0);
    for (let i = 1; i < times.length && !this.hasFallen; i++) {
      const mayRestart = times[i - 1] % SECONDS_A_DAY === 0 && times[i] - times[i - 1] < SECONDS_A_DAY;
      this.hasFallen = values[i] < values[i - 1] - slack && !mayRestart;
      if (values[i] > values[i - 1]) this.rises++;
      else if (values[i] > 0 && values[i] === values[i - 1]) this.repeats++;
    }
  }

  get seemsRunning(): boolean {
    return !this.hasFallen && this.rises > 0 && this.rises + this.repeats >= FEWEST_SIGNS;
  }
}

/** For a rate of rain: the millimetres that one of its units gives in a second. */
export function millimetresASecond({ units, meaning }: Quantity): number | undefined {
  if (!meaning.isPrecipitation) return undefined;
  return inBaseUnits(units, 'kg m-2 s-1') ?? ((inBaseUnits(units, 'm s-1') ?? 0) * 1000 || undefined);
}

/** Packing rounds each total, so a difference of two may be negative by about this many millimetres. */
const PACKING_MM = 0.15;

/** For what only ever falls: how far below zero its packing can put a difference. Undefined for what may be negative. */
export function slackOf(quantity: Quantity): number | undefined {
  const { name, longName, units, meaning } = quantity;
  if (!meaning.isPrecipitation || /evap|run-?off|minus|net/i.test(`${name} ${longName}`)) return undefined;
  const millimetres = inBaseUnits(units, 'kg m-2') ?? (inBaseUnits(units, 'm') ?? NaN) * 1000;
  return PACKING_MM / (millimetres || (millimetresASecond(quantity) ?? NaN) * 3600) || undefined;
}
