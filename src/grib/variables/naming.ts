import { claimName, distinct, groupBy, memo, sortByGroup, take } from '../../collections';
import { isSameCode } from '../../dataset/axis';
import { CENTRE } from '../centres';
import type { Records } from '../scan/records';
import { showLevel } from '../tables/levels';
import type { ParameterTables } from '../tables/parameters';
import { describe, type Description, type Form } from './description';

/** The records that make one variable. */
export interface Kind extends Description {
  /** As in `Variable`. */
  sameAs?: string;
  parts?: string[];
  /** In the order of their first records. */
  forms: Form[];
  /** For each field, its record, and its place in `forms`. */
  records: Int32Array;
  formOf: Int32Array;
}

const NONE = new Int32Array(0);

/** The indices of a kind and of one of its forms, and what they were found for. */
interface Named {
  kind: number;
  form: number;
  window: number;
  isSpectral: boolean;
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
  const firsts = new Map<string, Kind>();
  for (const kind of kinds) {
    // A centre may change a parameter's units or its code from one year's files to the next.
    const first = memo(firsts, `${kind.name} ${kind.longName.toLowerCase()} ${kind.scale}`, () => kind);
    kind.name = claimName(kind.name, taken);
    if (first !== kind) kind.sameAs = first.name;
  }
}

/** ECMWF marks no total as one in edition 1, so the same rain is `tp` in those files and `tp_accum` in edition 2's. */
function matchEditions(kinds: Kind[], { edition }: Records['columns']): void {
  const editionOf = ({ records }: Kind): number => edition[records[0]];
  for (const kind of kinds.filter(({ name }) => name.endsWith('_accum'))) {
    const plain = kinds.find(({ name }) => `${name}_accum` === kind.name);
    if (plain && editionOf(plain) === 1 && editionOf(kind) === 2 && plain.forms[0].product.centre === CENTRE.ecmwf)
      kind.sameAs = plain.name;
  }
}

/** Sorts records into variables with distinct names, in the order of their first fields. */
export function nameRecords(records: Records, tables: ParameterTables): Kind[] {
  const kinds: Kind[] = [];
  const indices = new Map<string, number>();
  const nameAnew = (record: number, window: number): Named => {
    const product = records.productOf(record);
    const parameter = tables.find(product, window / 3600);
    const form = { product, parameter, level: product.level && showLevel(product.level, product.centre) };
    const own = describe(form);
    const isSpectral = records.gridOf(record).fault === 'spectral';
    const key = JSON.stringify([own.name, own.longName.toLowerCase(), own.units, own.aspects, isSpectral]);
    const kind = memo(indices, key, () => kinds.push({ ...own, forms: [], records: NONE, formOf: NONE }) - 1);
    kinds[kind].cautions = distinct([...kinds[kind].cautions, ...own.cautions]);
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
  matchEditions(kinds, records.columns);
  return kinds;
}
