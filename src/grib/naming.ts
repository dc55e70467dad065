import { claimName, groupBy, memo, sortByGroup, take } from '../collections';
import { isSameCode } from '../dataset/axis';
import { namesDifference, type Quantity } from '../dataset/quantity';
import type { Product } from './record';
import type { Records } from './records';
import { showLevel, type ShownLevel } from './tables/levels';
import type { Parameter, ParameterTables } from './tables/parameters';
import { ANOMALY, derivedWords, PROCESSES, statisticWords } from './tables/processing';

/** A product with its names. Many records have the same form. */
export interface Form {
  product: Product;
  parameter: Parameter;
  level?: ShownLevel;
}

/** The records that make one variable. */
export interface Kind {
  name: string;
  baseName: string;
  longName: string;
  units: string;
  scale: Quantity['scale'];
  /** The values are not the parameter itself, but its probability, spread, error or the like. */
  isAboutParameter: boolean;
  /** What may tell it from its namesakes, most telling first. The usual case of each is empty. */
  aspects: string[];
  /** In the order of their first records. */
  forms: Form[];
  /** For each field, its record, and its place in `forms`. */
  records: Int32Array;
  formOf: Int32Array;
}

/** The indices of a kind and of one of its forms, and what they were found for. */
interface Named {
  kind: number;
  form: number;
  window: number;
  isSpectral: boolean;
}

const STATISTIC = { accumulation: 1, maximum: 2, minimum: 3 };
const FIRST_LOCAL_PROCESS = 192;

/** The accumulation of a rate is an amount: DWD and others code rain as an accumulated kg m-2 s-1. */
function unitsOf({ statistic }: Product, { units, conditions }: Parameter): string {
  if (statistic !== STATISTIC.accumulation || conditions.statistic !== undefined) return units;
  return /^W\b/.test(units) ? units.replace('W', 'J') : units.replace(/ ?s(\*\*|\^)?-1$|\*s(?=\)$)|\/s$/, '');
}

function kindOf({ product, parameter, level }: Form): Kind {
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
  const longName = parameter.longName + (notes.length > 0 ? ` (${notes.join(', ')})` : '');
  const isUnitless = product.probability !== undefined || differences.some(({ units }) => units !== undefined);
  return {
    name: [parameter.name, ...(isUnnamedExtreme ? [statistic?.suffix] : []), ...fixedSuffixes].join('_'),
    baseName: parameter.name,
    longName,
    units: product.probability
      ? '%'
      : (differences.find((words) => words.units !== undefined)?.units ?? unitsOf(product, parameter)),
    scale: isUnitless ? 'neither' : differences.length > 0 || namesDifference(longName) ? 'difference' : 'absolute',
    isAboutParameter: fixedSuffixes.length > 0,
    aspects: [
      level?.type === 'isobaricInhPa' ? '' : (level?.type ?? `template${product.unknownTemplate ?? ''}`),
      statistic?.suffix ?? '',
      ofArea?.suffix ?? '',
      derived?.suffix ?? (product.percentile === undefined ? '' : 'percentile'),
      (product.process ?? 0) >= FIRST_LOCAL_PROCESS && product.process !== 255 ? `process${product.process}` : '',
    ],
    forms: [],
    records: new Int32Array(0),
    formOf: new Int32Array(0),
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
export function nameRecords(records: Records, tables: ParameterTables): Kind[] {
  const kinds: Kind[] = [];
  const indices = new Map<string, number>();
  const nameAnew = (record: number, window: number): Named => {
    const product = records.productOf(record);
    const parameter = tables.find(product, window / 3600);
    const form = { product, parameter, level: product.level && showLevel(product.level, product.centre) };
    const own = kindOf(form);
    const isSpectral = records.gridOf(record).fault === 'spectral';
    const key = JSON.stringify([own.name, own.longName.toLowerCase(), own.units, own.aspects, isSpectral]);
    const kind = memo(indices, key, () => kinds.push(own) - 1);
    return { kind, form: kinds[kind].forms.push(form) - 1, window, isSpectral };
  };

  // A name depends on the product, and rarely on its window or its grid.
  const known = records.products.map((): Named[] => []);
  const [kindOfRecord, formOf] = [new Int32Array(records.count), new Int32Array(records.count)];
  const { product: products, window: windows } = records.columns;
  for (let record = 0; record < records.count; record++) {
    const isSpectral = records.gridOf(record).fault === 'spectral';
    const candidates = known[products[record]];
    let at = 0;
    while (
      at < candidates.length &&
      !(isSameCode(candidates[at].window, windows[record]) && candidates[at].isSpectral === isSpectral)
    )
      at++;
    const named = (candidates[at] ??= nameAnew(record, windows[record]));
    kindOfRecord[record] = named.kind;
    formOf[record] = named.form;
  }
  const { order, starts } = sortByGroup(kindOfRecord, kinds.length);
  kinds.forEach((kind, index) => {
    kind.records = order.subarray(starts[index], starts[index + 1]);
    kind.formOf = take(formOf, kind.records);
  });
  tellApart(kinds);
  return kinds;
}
