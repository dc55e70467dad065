import { keep, numbersAt, sequence } from '../../collections';
import { labelsAt } from '../../dataset/axis';
import { InputError } from '../../errors';
import type { Picked } from '../result/picked';
import { axesAt, choose, slidersOf } from '../sliders';
import { scoredSitesOf } from '../result/tracks';
import type { Scatter, ScatterQuery } from './types';

/** More would only be drawn over each other. */
const MOST_PAIRS = 20_000;
/** Steps of this share of a list never fall in with a cycle of stations or hours. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

function sampled(rows: Int32Array): Int32Array {
  if (rows.length <= MOST_PAIRS) return rows;
  const stretch = rows.length / MOST_PAIRS;
  return sequence(MOST_PAIRS).map((i) => rows[Math.floor((i + ((i * GOLDEN) % 1)) * stretch)]);
}

/** The model against the observations, for one column of errors at one set of labels. */
export function scatterOf(picked: Picked, { column, field, selected }: ScatterQuery): Scatter {
  const items = picked.byColumn.get(column);
  const observed = items && picked.pieceOf(items[0]).array.observed;
  if (!items || !observed) throw new InputError('This variable has no observations in the result; choose another.');
  const axes = axesAt(picked.axes, items);
  const place = choose(axes, items.length, field);
  const errorAt = (row: number): number => picked.valueAt(items[place], row);
  const paired = keep(sequence(observed.values.length), (row) => Number.isFinite(errorAt(row)));
  const { siteOf } = scoredSitesOf(picked.schema.stations);
  const sites = new Set(selected.map((point) => siteOf[point]));
  // A direction's error is the shorter way round, so 350° against 10° lies near the line and not in a corner.
  const pairsOf = (rows: Int32Array): Scatter['all'] => ({
    observed: Float32Array.from(numbersAt(rows, (row) => observed.values[row])),
    model: Float32Array.from(numbersAt(rows, (row) => observed.values[row] + errorAt(row))),
  });
  return {
    title: observed.of.longName || observed.of.name,
    units: observed.of.units,
    count: paired.length,
    all: pairsOf(sampled(paired)),
    selected: pairsOf(sampled(keep(paired, (row) => sites.has(siteOf[row])))),
    labels: labelsAt(axes, place),
    sliders: slidersOf(axes, items.length),
  };
}
