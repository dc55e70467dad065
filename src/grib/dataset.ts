import { distinct } from '../collections';
import type { Dataset, Positions, Variable } from '../dataset/dataset';
import { counted } from '../errors';
import type { ByteSource } from '../io/source';
import type { Work } from '../io/work';
import { GribField, type GridFinder } from './field';
import { GridDefinitions } from './grids';
import { labelInfos, Labeller } from './labels';
import { meaningOf, natureOf } from './meaning';
import { nameRecords, type Kind } from './naming';
import { gridOf, positionsIn, spectralRefusal } from './positions';
import type { GribRecord } from './record';
import { scanGrib } from './scan';
import { GribStructure } from './structure';
import { ParameterTables } from './tables/parameters';

function cautionsOf(records: GribRecord[]): string[] {
  return distinct(
    records.flatMap(({ grid, product, storage }) => {
      const { name } = storage.source;
      const template =
        storage.edition === 1
          ? `time range indicator ${product.unknownTemplate}`
          : `product template 4.${product.unknownTemplate}`;
      return [
        ...(grid.caution ? [`${name} has a doubtful grid: ${grid.caution}.`] : []),
        ...(product.unknownTemplate === undefined
          ? []
          : [
              `${name} uses ${template}, which Gridpick does not know; those fields have their values, but lack labels such as the valid time.`,
            ]),
      ];
    }),
  );
}

/** Opens GRIB files as one dataset, as if they were concatenated. `offered` serves grids that have no positions. */
export async function openGrib(sources: ByteSource[], offered: readonly Positions[], work: Work): Promise<Dataset> {
  const grids = new GridDefinitions();
  const records: GribRecord[] = [];
  const problems: string[] = [];
  const cautions: string[] = [];
  for (const source of sources) {
    const scan = await scanGrib(source, grids, work);
    for (const record of scan.records) records.push(record);
    problems.push(...scan.problems);
    cautions.push(...scan.cautions);
    if (scan.records.length + scan.problems.length === 0)
      problems.push(`${source.name} holds no GRIB message of edition 1 or 2; download it again.`);
  }

  const kinds = nameRecords(
    records,
    await ParameterTables.load(distinct(records.map(({ product }) => product.tableCentre))),
  );
  const hasSeveralMembers =
    distinct(records.flatMap(({ product: { member } }) => (member ? `${member.type === 2} ${member.number}` : [])))
      .length > 1;
  const labels = labelInfos(kinds);
  const findGrid: GridFinder = (record, gridWork) => gridOf(record, [...offered, ...positions], gridWork);
  const structure = new GribStructure(labels);

  const toVariable = (kind: Kind): { fields(): GribField[] } & Variable => {
    const [first] = kind.records;
    const labeller = new Labeller(kind, hasSeveralMembers);
    const variable = {
      name: kind.name,
      baseName: kind.baseName,
      longName: kind.longName,
      units: kind.units,
      type: counted(kind.records.length, 'field'),
      attributes: {
        abbreviation: first.parameter.abbreviation,
        parameter: first.product.parameter,
        level_type: first.level?.type ?? '',
      },
      nature: natureOf(kind),
      meaning: meaningOf(kind, kinds),
      refusal: first.grid.fault === 'spectral' ? spectralRefusal(first) : undefined,
      isLoss: true,
      hiddenWindows: labeller.hiddenWindows,
      fields: (): GribField[] => fields,
      get dimensions(): string[] {
        return structure.dimensionsOf(fields);
      },
    };
    const fields = kind.records.map((record) => new GribField(variable, record, labeller, findGrid));
    return variable;
  };
  const variables = kinds.map(toVariable);
  const allFields = variables.flatMap((variable) => variable.fields());
  const positions = positionsIn(allFields);
  const editions = distinct(records.map(({ storage }) => storage.edition)).sort();
  return {
    name:
      sources.length === 1 ? sources[0].name : `${sources[0].name} and ${counted(sources.length - 1, 'other file')}`,
    format: `GRIB${editions.join(' and GRIB')}`,
    variables,
    attributes: {
      edition: editions,
      centre: distinct(records.map(({ product }) => product.centre)),
      fields: [records.length],
    },
    labels,
    problems,
    cautions: [...cautions, ...cautionsOf(records)],
    positions,
    get dimensions() {
      return structure.dimensions(allFields);
    },
    coordinates: (gridWork) => structure.coordinates(allFields, gridWork),
  };
}
