import type { Dataset } from '../dataset/dataset';
import type { Work } from '../io/work';
import type { PickOptions } from '../options/options';
import type { Companions } from '../pick/companions';
import type { PickedArray } from '../pick/pickedArray';
import type { Stations } from '../stations/stations';

/** What a step may use beside the arrays. */
export interface StepContext {
  readonly options: PickOptions;
  readonly datasets: readonly Dataset[];
  readonly stations: Stations;
  readonly companions: Companions;
  readonly work: Work;
}

/** Picked arrays → picked arrays. It reads no value: the arrays that it makes say how theirs follow from the others'. */
export type Step = (arrays: PickedArray[], context: StepContext) => PickedArray[] | Promise<PickedArray[]>;
