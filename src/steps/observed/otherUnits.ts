import type { Quantity } from '../../dataset/quantity';
import { parseUnits } from '../../dataset/udunits';
import { areSame, comparableUnit } from '../../dataset/units';
import type { Work } from '../../io/work';

/** What people keep observations in. */
const USUAL = ['K', '°C', '°F', 'm/s', 'knots', 'km/h', 'mph', 'Pa', 'hPa', 'kPa', 'inHg', 'mm', 'm', 'in', '%', '1'];
const MOST_PAIRS = 20_000;
/** Other units must fit this many times better. A model's own bias in wind or rain can reach about half of that. */
const BETTER = 4;

/** Warns where observations without stated units would match the model far better in other ones. */
export function warnOfOtherUnits(
  quantity: Quantity,
  column: string,
  model: Float64Array,
  observed: Float64Array,
  perStation: number,
  work: Work,
): void {
  const to = comparableUnit(quantity);
  let [count, ofModel, ofObserved] = [0, 0, 0];
  for (let i = 0, stride = Math.ceil(model.length / MOST_PAIRS) | 1; i < model.length; i += stride) {
    const own = observed[Math.floor(i / perStation) % observed.length];
    if (!Number.isNaN(model[i] + own)) [count, ofModel, ofObserved] = [count + 1, ofModel + model[i], ofObserved + own];
  }
  if (!to || count === 0 || quantity.nature !== 'scalar') return;
  const [modelMean, observedMean] = [ofModel / count, ofObserved / count];
  const bias = Math.abs(modelMean - observedMean);
  // A few degrees, or a third of a mean, is within any model's error.
  if (!(bias > (to.dimension === 'K' ? 8 / to.factor : Math.abs(modelMean) / 3))) return;
  const fits = USUAL.flatMap((units) => {
    const from = parseUnits(units) && comparableUnit({ ...quantity, units });
    if (!from || from.dimension !== to.dimension || areSame(from, to)) return [];
    return { units, bias: Math.abs(modelMean - (observedMean * from.factor + from.offset - to.offset) / to.factor) };
  }).sort((a, b) => a.bias - b.bias);
  if (fits.length > 0 && fits[0].bias * BETTER < bias)
    work.warn(
      `The column "${column}" looks like ${fits[0].units}, but ${quantity.name} is in ${quantity.units}, so its errors are likely wrong; put the units in the heading, as in "${column} (${fits[0].units})".`,
    );
}
