import { distinct } from '../collections';
import type { Dataset, Positions } from '../dataset/dataset';
import { nameOfAll } from '../errors';
import type { ByteSource } from '../io/source';
import type { Work } from '../io/work';
import { unknownTemplateName } from './qualifiers';
import type { ListedFile } from './remote/gribs';
import { Records } from './scan/records';
import { Scanner } from './scan/scanner';
import { ParameterTables } from './tables/parameters';
import { GribReader } from './values/reader';
import { inventoryOf } from './variables/inventory';
import { hasSeveralMembers, labelInfos } from './variables/labels';
import { nameRecords } from './variables/naming';
import { positionsIn } from './variables/positions';
import { profileKinds } from './variables/profiles';
import { GribStructure } from './variables/structure';
import { GribVariable, type GribContext } from './variables/variable';

function cautionsOf(records: Records): string[] {
  const cautions = new Set<string>();
  const { run, valid } = records.columns;
  for (let record = 0; record < records.count; record++) {
    const { caution } = records.gridOf(record);
    const product = records.productOf(record);
    const { name } = records.sourceOf(record);
    if (caution) cautions.add(`${name} has a doubtful grid: ${caution}.`);
    if (product.isDatedByValidTime && run[record] !== valid[record])
      cautions.add(
        `${name} says that its reference time is when its forecasts verify, so Gridpick takes that for the valid time, unless a window states another end; ecCodes takes it for the run, so check the times of one field.`,
      );
    if (product.unknownTemplate !== undefined)
      cautions.add(
        `${name} uses ${unknownTemplateName(product)}, which Gridpick does not know; those fields have their values as stored, which may not be the quantity itself, and lack labels such as the valid time.`,
      );
  }
  return [...cautions];
}

async function scanAll(files: readonly (ByteSource | ListedFile)[], work: Work): Promise<Scanner> {
  const records = new Records(files.map((file) => ('fields' in file ? file.source : file)));
  const scanner = new Scanner(records);
  for (const [index, file] of files.entries()) {
    if (!('fields' in file)) await scanner.scan(index, work);
    else {
      records.addListed(index, file);
      scanner.problems.push(...file.problems);
      scanner.cautions.push(...file.cautions);
    }
  }
  return scanner;
}

/** Opens GRIB files as one dataset, as if they were concatenated. `offered` serves grids that have no positions. */
export async function openGrib(
  files: readonly (ByteSource | ListedFile)[],
  offered: readonly Positions[],
  work: Work,
): Promise<Dataset> {
  const { records, problems, cautions } = await scanAll(files, work);
  const kinds = nameRecords(records, await ParameterTables.load(records.products));
  const products = kinds.flatMap(({ forms }) => forms.map(({ product }) => product));
  const labels = labelInfos(kinds);
  const structure = new GribStructure(labels);
  const context: GribContext = {
    name: nameOfAll(records.sources),
    records,
    kinds,
    labels,
    hasSeveralMembers: hasSeveralMembers(products),
    reader: new GribReader(records),
    structure,
    positions: [...offered],
  };
  const variables = kinds.map((kind) => new GribVariable(kind, context));
  const positions = positionsIn(variables);
  context.positions.push(...positions);
  const editions = [1, 2].filter((edition) => records.columns.edition.subarray(0, records.count).includes(edition));
  const used = new Set(products);
  const centres = distinct(records.products.filter((product) => used.has(product)).map(({ centre }) => centre));
  let profiles: GribVariable[] | undefined;
  return {
    name: context.name,
    format: `GRIB${editions.join(' and GRIB')}`,
    variables,
    attributes: { edition: editions, centre: centres, fields: [records.count] },
    labels,
    problems,
    cautions: [...cautions, ...cautionsOf(records)].map((message) => ({ message })),
    inventory: inventoryOf(records, variables),
    positions,
    get profiles() {
      if (profiles) return profiles;
      const own = profileKinds(kinds);
      return (profiles = own.map((kind) => new GribVariable(kind, { ...context, kinds: [...own, ...kinds] })));
    },
    get dimensions() {
      return structure.dimensions(variables);
    },
    coordinates: (gridWork) => structure.coordinates(variables, gridWork),
    array: (name, arrayWork, field = 0) => structure.array(variables, name, field, arrayWork),
  };
}
