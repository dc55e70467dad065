import type { Selection } from '../dataset/dataset';
import { storedArray, type PickedArray } from '../pick/pickedArray';
import { keepAboveGround } from './aboveGround';
import { at } from './at';
import { deaccumulate } from './deaccumulate';
import { addBuckets } from './deaccumulate/buckets';
import { correctForElevation } from './elevation';
import { ensemble } from './ensemble';
import { every } from './every';
import { flatten } from './flatten';
import { interpolateLevels } from './height';
import { deriveHumidity } from './humidity';
import { observed } from './observed';
import type { Step, StepContext } from './step';
import { timeline } from './timeline';
import { convertUnits } from './units';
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
