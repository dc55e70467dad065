import { claimName, groupBy, memo } from '../collections';
import type { GribRecord, Product } from './record';
import { showLevel, type ShownLevel } from './tables/levels';
import type { Parameter, ParameterTables } from './tables/parameters';
import { ANOMALY, derivedWords, PROCESSES, statisticWords } from './tables/processing';

export interface NamedRecord extends GribRecord {
  parameter: Parameter;
  level?: ShownLevel;
}

/** The records that make one variable. */
export interface Kind {
  name: string;
  baseName: string;
  longName: string;
  units: string;
  isDifference: boolean;
  /** The values are not the parameter itself, but its probability, spread, error or the like. */
  isAboutParameter: boolean;
  /** What may tell it from its namesakes, most telling first. The usual case of each is empty. */
  aspects: string[];
  records: NamedRecord[];
}

const STATISTIC = { accumulation: 1, maximum: 2, minimum: 3 };
const FIRST_LOCAL_PROCESS = 192;

/** The accumulation of a rate is an amount: DWD and others code rain as an accumulated kg m-2 s-1. */
function unitsOf({ statistic }: Product, { units, conditions }: Parameter): string {
  if (statistic !== STATISTIC.accumulation || conditions.statistic !== undefined) return units;
  return /^W\b/.test(units) ? units.replace('W', 'J') : units.replace(/ ?s(\*\*|\^)?-1$|\*s(?=\)$)|\/s$/, '');
}

function kindOf(product: Product, parameter: Parameter, level: ShownLevel | undefined): Kind {
  const [statistic, spatial] = [product.statistic, product.spatialStatistic].map((code) =>
    code === undefined ? undefined : statisticWords(code),
  );
  const derived = product.derived === undefined ? undefined : derivedWords(product.derived);
  const ofArea = spatial && { ...spatial, suffix: `area${spatial.suffix}`, longName: `${spatial.suffix} over an area` };
  const qualities = [
    statistic,
    ofArea,
    derived,
    PROCESSES[product.process ?? -1],
    product.isAnomaly ? ANOMALY : undefined,
  ].filter((words) => words !== undefined);
  const differences = qualities.filter((words) => words.isDifference);
  const isUnnamedExtreme =
    [STATISTIC.maximum, STATISTIC.minimum].includes(product.statistic ?? -1) &&
    !/max|min|gust/i.test(parameter.longName);
  // A column named t2m must hold plain temperatures, so these suffixes stay even where there is no namesake.
  const fixedSuffixes = [...differences.map(({ suffix }) => suffix), ...(product.probability ? ['probability'] : [])];
  const notes = [
    ...qualities.map(({ longName }) => longName),
    product.probability && 'probability',
    product.percentile !== undefined && 'percentile',
  ].filter(Boolean);
  return {
    name: [parameter.name, ...(isUnnamedExtreme ? [statistic?.suffix] : []), ...fixedSuffixes].join('_'),
    baseName: parameter.name,
    longName: parameter.longName + (notes.length > 0 ? ` (${notes.join(', ')})` : ''),
    units: product.probability
      ? '%'
      : (differences.find((words) => words.units !== undefined)?.units ?? unitsOf(product, parameter)),
    isDifference: differences.length > 0,
    isAboutParameter: fixedSuffixes.length > 0,
    aspects: [
      level?.type === 'isobaricInhPa' ? '' : (level?.type ?? `template${product.unknownTemplate ?? ''}`),
      statistic?.suffix ?? '',
      ofArea?.suffix ?? '',
      derived?.suffix ?? (product.percentile === undefined ? '' : 'percentile'),
      (product.process ?? 0) >= FIRST_LOCAL_PROCESS && product.process !== 255 ? `process${product.process}` : '',
    ],
    records: [],
  };
}

/** Appends each aspect to the names of those namesakes that it tells apart. */
function tellApart(kinds: Kind[]): void {
  for (const aspect of kinds[0]?.aspects.keys() ?? []) {
    for (const namesakes of groupBy(kinds, ({ name }) => name).values()) {
      if (namesakes.every(({ aspects }) => aspects[aspect] === namesakes[0].aspects[aspect])) continue;
      for (const kind of namesakes) if (kind.aspects[aspect]) kind.name += `_${kind.aspects[aspect]}`;
    }
  }
  const taken = new Set<string>();
  for (const kind of kinds) kind.name = claimName(kind.name, taken);
}

/** Sorts records into variables with distinct names, in the order of their first fields. */
export function nameRecords(records: GribRecord[], tables: ParameterTables): Kind[] {
  const kinds = new Map<string, Kind>();
  const parameters = new Map<string, Parameter>();
  const levels = new Map<string, ShownLevel>();
  for (const record of records) {
    const { product } = record;
    const coded = product.level;
    const parameter = memo(
      parameters,
      JSON.stringify([product.tableCentre, product.parameter, product.conditions]),
      () => tables.find(product),
    );
    const level =
      coded && memo(levels, JSON.stringify([coded, product.centre]), () => showLevel(coded, product.centre));
    const kind = kindOf(product, parameter, level);
    const key = JSON.stringify([
      kind.name,
      kind.longName.toLowerCase(),
      kind.units,
      kind.aspects,
      record.grid.fault === 'spectral',
    ]);
    memo(kinds, key, () => kind).records.push({ ...record, parameter, level });
  }
  tellApart([...kinds.values()]);
  return [...kinds.values()];
}
