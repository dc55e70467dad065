import { inName, type Effect, type Qualifier } from './qualifier';

/** Code table 4.101: how the values relate to a reference period. */
const RELATIONS: Record<number, [suffix: string, longName: string, effect: Effect] | undefined> = {
  0: ['anomaly', 'anomaly', 'difference'],
  1: ['anomaly', 'standardized anomaly', 'index'],
  2: ['significance', 'significance', 'index'],
  3: ['climatology', 'climatology', 'same'],
  20: ['efi', 'extreme forecast index', 'index'],
  21: ['sot', 'shift of tails', 'index'],
  22: ['anomaly', 'anomaly of probabilities', 'percent'],
  23: ['drought_index', 'standardized drought index', 'index'],
  24: ['cpf', 'crossing point forecast', 'index'],
};

export function relationOf(code: number): Qualifier {
  const unknown = [`relation${code}`, `relation ${code} of code table 4.101`, 'unknown'] as const;
  const [suffix, longName, effect] = RELATIONS[code] ?? unknown;
  return inName(suffix, longName, longName, effect);
}
