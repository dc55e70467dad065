import type { Quantity } from '../../dataset/quantity';
import { inBaseUnits, isDepthOfWater } from '../../dataset/units';

const STATES = /precipitable|column|content|depth|on the ground|snow water equiv|equivalent of accumulated/i;

/** Whether its name and units are those of an amount that builds up over time, for files that do not say so. */
export function isTotal({ name, longName, units, meaning }: Quantity): boolean {
  if (STATES.test(longName) || /^(SNOW|swe|sdwe?)$/.test(name)) return false;
  if (meaning.isPrecipitation) return isDepthOfWater(units);
  return /^accumulated/i.test(longName) || (/^J[ /]?m/.test(units) && /radiation|flux/i.test(longName));
}

/** Packing rounds each total, so a difference of two may be negative by about this many millimetres. */
const PACKING_MM = 0.15;

/** For what only ever falls: how far below zero its packing can put a difference. Undefined for what may be negative. */
export function slackOf({ name, longName, units, meaning }: Quantity): number | undefined {
  if (!meaning.isPrecipitation || /evap|run-?off|minus|net/i.test(`${name} ${longName}`)) return undefined;
  const metres = inBaseUnits(units, 'm') ?? (inBaseUnits(units, 'kg m-2') ?? NaN) / 1000;
  const perSecond = inBaseUnits(units, 'm s-1') ?? (inBaseUnits(units, 'kg m-2 s-1') ?? NaN) / 1000;
  return PACKING_MM / 1000 / (metres || perSecond * 3600) || undefined;
}
