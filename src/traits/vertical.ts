import { distinct, groupBy } from '../collections';
import { isConstant } from '../dataset/axis';
import type { Dataset, Variable } from '../dataset/dataset';
import { HUMIDITIES } from '../dataset/humidity';
import type { State } from '../dataset/quantity';
import { isState, levelsOf } from '../steps/vertical/levels';
import { needsOf, type Measure } from '../steps/vertical/positions';

/** Which options the files have the variables for. It reads no value, and does not compare times or grids. */
export function verticalOptionsFor(datasets: readonly Dataset[]): Record<Measure | 'aboveGround' | 'derive', boolean> {
  const variables = datasets.flatMap((dataset) => dataset.variables).filter(({ refusal }) => !refusal);
  const byState = groupBy(variables, ({ meaning }) => meaning.state);
  const has = (state: State, family?: string): boolean =>
    byState.get(state)?.some((own) => isState(own, state, family)) ?? false;
  const hasTerrain = variables.some(({ meaning }) => meaning.terrainScale !== undefined);
  const inAir = variables.filter((variable) => levelsOf(variable));
  const profiles = [...groupBy(inAir, ({ meaning, name }) => meaning.profile ?? name).values()];

  const allows = (measure: Measure): boolean => {
    const serves = (variable: Variable): boolean => {
      const levels = levelsOf(variable);
      if (!levels) return false;
      if (levels.kind === 'height') return measure === 'height';
      const isHybrid =
        measure === 'pressure' && variable.meaning.levels?.coefficients !== undefined && has('surfacePressure');
      const isPlaced = isHybrid || needsOf(levels, measure).every(([state, family]) => has(state, family));
      return isPlaced && (measure === 'height' ? hasTerrain : levels.kind !== 'altitude');
    };
    return profiles.some((profile) => {
      const own = profile.flatMap((variable) => (serves(variable) && levelsOf(variable)) || []);
      return (
        own.some(({ axis }) => axis && !isConstant(axis.codes)) ||
        distinct(own.map((levels) => `${levels.family} ${levels.at(0)}`)).length > 1
      );
    });
  };
  const families = distinct(inAir.map((variable) => levelsOf(variable)?.family));
  const hasSurfacePressure = has('surfacePressure') || has('logSurfacePressure');
  return {
    height: allows('height'),
    pressure: allows('pressure'),
    aboveGround:
      (families.includes('pressure') && (hasSurfacePressure || (hasTerrain && has('altitude', 'pressure')))) ||
      (families.includes('altitude') && hasTerrain),
    derive: families.some(
      (family) =>
        HUMIDITIES.some((state) => has(state, family)) &&
        (has('temperature', family) || has('thetaPerturbation', family)),
    ),
  };
}
