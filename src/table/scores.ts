import { groupBy, memo, numbersAt } from '../collections';
import { plainQuantity } from '../dataset/quantity';
import { sharedArray } from '../io/shared';
import type { PickedArray } from '../pick/pickedArray';
import type { Placement } from '../pick/placement';
import { idColumn } from '../stations/ids';
import { namedSites } from '../stations/names';
import { sitesOf, type Sites } from '../stations/sites';
import type { Stations } from '../stations/stations';
import { ColumnCells, textColumn } from '../stations/textColumn';
import { emptyBlocks, type Blocks, type Piece } from './blocks';
import { schemaOf, type Result, type Schema } from './result';
import { isMeasured, SCORES, Tally } from './tally';

/** The scores of one variable at one line of labels. */
interface Scored {
  line: number;
  column: number;
  array: PickedArray;
  placement: Placement;
  tally: Tally;
}

/** Each site once, and then one for all, which has no position. */
function sitesAsStations(stations: Stations, { firsts }: Sites): Stations {
  const [{ idAt }, names] = [namedSites(stations), new ColumnCells()];
  firsts.forEach((_, site) => names.add(idAt(site)));
  names.add('all');
  const ofSites = (all: Float64Array): Float64Array => {
    const own = sharedArray(Float64Array, firsts.length + 1).fill(NaN);
    own.set(numbersAt(firsts, (row) => all[row]));
    return own;
  };
  const columns = [textColumn(idColumn(stations)?.name ?? 'id', names)];
  return {
    ...stations,
    count: firsts.length + 1,
    latitudes: ofSites(stations.latitudes),
    longitudes: ofSites(stations.longitudes),
    columns,
  };
}

function tallyBlocks(
  { count, slots, pieces, pieceAt, placeAt, lines }: Blocks,
  { siteOf, firsts }: Sites,
  scored: Map<string, Scored>,
): void {
  for (let slot = 0; slot < count * slots; slot++) {
    const piece = pieces[pieceAt[slot]] as Piece | undefined;
    if (!piece?.array.observed) continue;
    const { array, column, placement, values } = piece;
    const line = lines[Math.floor(slot / slots)];
    const { tally } = memo(scored, `${line} ${column}`, () => ({
      line,
      column,
      array,
      placement,
      tally: new Tally(firsts.length),
    }));
    const observed = piece.array.observed.values;
    for (let row = 0, first = placeAt[slot] * siteOf.length; row < siteOf.length; row++)
      tally.add(siteOf[row], values[first + row], observed[row]);
  }
}

/** A block for each line and variable. */
function scoreBlocks(scored: Scored[], { firsts }: Sites, variables: number[]): Blocks {
  const placements = new Map<Placement, Placement>();
  const pieces = scored.flatMap(({ array, placement, tally }) =>
    SCORES.map((score, column): Piece => ({
      array,
      column,
      fields: Int32Array.of(0),
      placement: memo(placements, placement, () => placement.of(withAll(firsts))),
      values: tally.scores(score, array.observed?.of.nature === 'direction'),
    })),
  );
  const blocks = emptyBlocks(scored.length, SCORES.length, pieces);
  blocks.pieceAt.set(pieces.map((_, index) => index));
  scored.forEach(({ line, column }, block) => {
    blocks.lines[block] = line * variables.length + variables.indexOf(column);
    blocks.leads[block] = block * SCORES.length;
  });
  return blocks;
}

/** The row for all has the cells of the first site, and shows none. */
function withAll(firsts: Int32Array): Int32Array {
  const rows = new Int32Array(firsts.length + 1);
  rows.set(firsts);
  return rows;
}

/** A row for each station and then one for all, for each variable and each set of labels. */
export function scoresOf({ schema, batches }: Result, errors: Map<number, string>): Result {
  const sites = sitesOf(schema.stations, idColumn(schema.stations));
  const variables = [...errors.keys()];
  const lineCount = schema.labels[0]?.codes.length ?? 1;
  const each = (codeOf: (line: number, variable: number) => number): Float64Array =>
    new Float64Array(lineCount * variables.length).map((_, i) =>
      codeOf(Math.floor(i / variables.length), i % variables.length),
    );
  const ofVariable = (name: string, texts: string[]) => ({
    name,
    units: '',
    role: 'other' as const,
    stride: 1,
    texts,
    codes: each((_, variable) => variable),
  });
  const rowUnits = variables.map((column) => schema.values[column].quantity.units);
  const labels = [
    ...schema.labels.map((axis) => ({ ...axis, codes: each((line) => axis.codes[line]) })),
    ofVariable('variable', [...errors.values()]),
    ofVariable('units', rowUnits),
  ];
  const values = SCORES.map((name) => ({ name, quantity: plainQuantity(name, '', '') }));
  const full = schemaOf(
    { layout: 'wide', stations: sitesAsStations(schema.stations, sites), labels, values },
    false,
    false,
  );
  const own: Schema = {
    ...full,
    columns: full.columns
      .filter(({ kind, name }) => kind !== 'cell' && name !== 'point')
      .map((column) =>
        column.kind === 'value' && isMeasured(values[Number(column.slot)].name) ? { ...column, rowUnits } : column,
      ),
  };
  return {
    schema: own,
    async *batches() {
      const scored = new Map<string, Scored>();
      for await (const blocks of batches()) tallyBlocks(blocks, sites, scored);
      const byVariable = [...groupBy(scored.values(), ({ column }) => column).values()].flat();
      yield scoreBlocks(byVariable, sites, variables);
    },
  };
}
