/** A map's layers are made by the steps of a pick, so that both give the same values. */
import { distinct } from '../../collections';
import type { Dataset, Field } from '../../dataset/dataset';
import type { Quantity } from '../../dataset/quantity';
import { whole } from '../../dataset/samples';
import { conversionOf } from '../../dataset/units';
import type { Work } from '../../io/work';
import type { UnitSystem } from '../../options/options';
import { storedArray, type PickedArray } from '../../pick/pickedArray';
import { Reads, type Later } from '../../pick/reads';
import { inUnits } from '../../steps/units';
import type { PickedLayer } from '../../views/map/probe';
import type { FieldFrame } from '../../views/map/types';
import { prettyUnits } from '../../views/words';

export interface LayerContext {
  datasets: readonly Dataset[];
  units: UnitSystem;
  work: Work;
}

export function arrayOf({ variable, field }: Field): PickedArray {
  return storedArray({ variable, fields: Int32Array.of(field) });
}

/** The values of several arrays, read together. */
export async function readAll(plan: (reads: Reads) => Promise<Later>[], work: Work): Promise<Float64Array[]> {
  const reads = new Reads([], work);
  const planned = await Promise.all(plan(reads));
  await reads.fetch();
  return planned.map((later) => whole(later()).values);
}

/** `stored` has one field. */
export async function layerOf(stored: PickedArray, { units, work }: LayerContext): Promise<PickedLayer> {
  const array = (units !== 'stored' && inUnits(stored, units, work)) || stored;
  const { fields, variable, quantity } = array;
  return {
    grid: await variable.grid(fields[0], work),
    quantity,
    read: async (at) => (await readAll((reads) => [array.atCells(fields, at, reads)], work))[0],
    pick: async (at) => (await readAll((reads) => [array.atStations(fields, at, reads)], work))[0],
  };
}

/** Empty where the quantities have only their own. */
export function unitChoices(quantities: Quantity[]): FieldFrame['offers']['units'] {
  const convertible = quantities.filter((quantity) => conversionOf(quantity, 'metric'));
  const unitsIn = (system: UnitSystem): string[] =>
    convertible.map(
      (quantity) => (system === 'stored' ? undefined : conversionOf(quantity, system)?.units) ?? quantity.units,
    );
  const systems = convertible.length > 0 ? (['stored', 'metric', 'us'] as const) : [];
  return systems.map((system) => [system, distinct(unitsIn(system).map(prettyUnits)).join(', ')]);
}
