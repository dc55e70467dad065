import type { Selection } from '../dataset/dataset';
import { storedArray, type PickedArray } from '../pick/pickedArray';
import { correctForElevation } from './elevation';
import { ensemble } from './ensemble';
import { flatten } from './flatten';
import { observed } from './observed';
import { deriveHumidity } from './humidity/derive';
import type { Step, StepContext } from './step';
import { at } from './time/at';
import { addBuckets } from './time/buckets';
import { deaccumulate } from './time/deaccumulate';
import { every } from './time/every';
import { timeline } from './time/timeline';
import { convertUnits } from './units';
import { keepAboveGround } from './vertical/aboveGround';
import { interpolateLevels } from './vertical/interpolate';
import { correctWinds } from './wind';

/** In the order in which they apply. Each leaves the arrays alone unless its option is set. */
const STEPS: Step[] = [
  addBuckets,
  correctWinds,
  correctForElevation,
  deriveHumidity,
  interpolateLevels,
  keepAboveGround,
  convertUnits,
  deaccumulate,
  timeline,
  every,
  at,
  ensemble,
  flatten,
  observed,
];

export async function applySteps(selections: readonly Selection[], context: StepContext): Promise<PickedArray[]> {
  let arrays = selections.map(storedArray);
  for (const step of STEPS) arrays = await step(arrays, context);
  return arrays;
}
