/** The fields that say where levels and the ground are. */
import { numbersAt } from '../../collections';
import type { Variable } from '../../dataset/dataset';
import type { Coefficients, State } from '../../dataset/quantity';
import { NONE, type Inputs } from './inputs';
import { MASS_LEVELS, W_LEVELS, type Levels } from './levels';

export type Measure = 'height' | 'pressure';

/** A level's altitude or pressure is a weighted sum of fields. Each part has an entry for each lead. */
export interface Part {
  readonly entries: Int32Array;
  /** Metres or hPa, per stored unit. */
  readonly weights: Float64Array;
  /** Added to the sum. Only a first part has them. */
  readonly offsets?: Float64Array;
}

/** A part as a state, the family of its levels, its level less the lead's, and its weight. */
export type Need = [state: State, family: string, shift: number, weight: number];

/** None where the label itself is the position. */
export function needsOf({ kind, family }: Pick<Levels, 'kind' | 'family'>, measure: Measure): Need[] {
  const isWrf = family === MASS_LEVELS || family === W_LEVELS;
  if (measure === 'pressure') {
    if (kind === 'pressure') return [];
    const states: State[] = isWrf ? ['pressurePerturbation', 'basePressure'] : ['pressure'];
    return states.map((state) => [state, isWrf ? MASS_LEVELS : family, 0, 1]);
  }
  if (kind === 'height' || kind === 'altitude') return [];
  if (!isWrf) return [['altitude', family, 0, 1]];
  const shifts = family === MASS_LEVELS ? [0, 1] : [0];
  const states: State[] = ['geopotentialPerturbation', 'baseGeopotential'];
  return shifts.flatMap((shift) => states.map((state): Need => [state, W_LEVELS, shift, 1 / shifts.length]));
}

export function describeNeeds({ family }: Levels, measure: Measure): string {
  if (family === MASS_LEVELS || family === W_LEVELS) return measure === 'height' ? 'PH and PHB' : 'P and PB';
  return measure === 'height' ? 'gh or z' : 'pres (or, for CF’s formula terms, the surface pressure)';
}

/** Hybrid levels by their coefficients, where every lead's file has them. */
async function hybridPartOf(inputs: Inputs, leads: Int32Array): Promise<Part | undefined> {
  const known = new Map<Variable, Coefficients>();
  for (const variable of new Set(Array.from(leads, (lead) => inputs.variableOf(lead)))) {
    const coefficients = await variable.meaning.levels?.coefficients?.(inputs.work);
    if (!coefficients) return undefined;
    known.set(variable, coefficients);
  }
  const entries = await inputs.match(leads, inputs.all('surfacePressure'));
  const coefficient = (lead: number, name: keyof Coefficients): number => {
    const own = known.get(inputs.variableOf(lead));
    return own?.[name][own.levels.indexOf(inputs.levelOf(lead))] ?? NaN;
  };
  return {
    entries,
    weights: Float64Array.from(leads, (lead, i) => coefficient(lead, 'shares') * inputs.factorOf(entries[i])),
    offsets: Float64Array.from(leads, (lead) => coefficient(lead, 'offsets')),
  };
}

export async function partsOf(
  inputs: Inputs,
  leads: Int32Array,
  levels: Pick<Levels, 'kind' | 'family'>,
  measure: Measure,
): Promise<Part[]> {
  const hybrid = measure === 'pressure' && levels.kind === 'model' && (await hybridPartOf(inputs, leads));
  if (hybrid && !hybrid.entries.includes(NONE)) return [hybrid];
  const parts: Part[] = [];
  for (const [state, family, shift, weight] of needsOf(levels, measure)) {
    const entries = await inputs.match(leads, inputs.all(state, family), shift);
    parts.push({ entries, weights: numbersAt(entries, (entry) => weight * inputs.factorOf(entry)) });
  }
  return parts;
}

export function isPlaced(parts: readonly Part[], place: number): boolean {
  for (const { entries } of parts) if (entries[place] === NONE) return false;
  return true;
}

/** For each lead, the entry of its surface pressure, or of the logarithm that ECMWF keeps beside its model levels. */
export async function surfacePressuresOf(inputs: Inputs, leads: Int32Array): Promise<Int32Array> {
  const plain = await inputs.match(leads, inputs.all('surfacePressure'));
  if (!plain.includes(NONE)) return plain;
  const logarithms = await inputs.match(leads, inputs.all('logSurfacePressure'));
  return plain.map((entry, place) => (entry === NONE ? logarithms[place] : entry));
}

/** The number that `groundOf` takes for a terrain or a surface pressure: its factor, or 0 for a logarithm. */
export function groundNumber(inputs: Inputs, entry: number): number {
  return inputs.variableOf(entry).meaning.state === 'logSurfacePressure' ? 0 : inputs.factorOf(entry);
}

/** In metres or hPa. */
export function groundOf(value: number, number: number): number {
  return number === 0 ? Math.exp(value) / 100 : value * number;
}
