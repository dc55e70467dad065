import type { Conditions, Product } from '../record';

type Concept = [name: string, longName: string, units: string, when: Conditions];
type Abbreviation = [abbreviation: string, longName: string, units: string];

/** As scripts/generate-tables.mjs writes it. Keys are `Product.parameter`. */
interface CentreTable {
  names: Record<string, Concept[] | undefined>;
  shortNames: Record<string, Concept[] | undefined>;
  abbreviations: Record<string, Abbreviation | undefined>;
}

interface TableFile {
  centres: Record<string, CentreTable | undefined>;
  abbreviationOfName?: Record<string, string | undefined>;
}

export interface Parameter {
  name: string;
  longName: string;
  units: string;
  /** As NCEP's inventories spell it. */
  abbreviation: string;
  /** The table's entry is for this constituent, so the name already tells it. */
  namesConstituent: boolean;
}

/** Names that xarray users get from ecCodes releases newer than the generated tables. */
const NEWER_NAMES: Record<string, Concept[] | undefined> = {
  '0.1.8': [['tp', 'Total precipitation', 'kg m**-2', {}]],
};

const NCEP = 7;
const NDFD = 8;
const FIRST_LOCAL_NUMBER = 192;

/** The match with the most conditions; of equals the last, as in ecCodes. */
function bestMatch(concepts: Concept[], conditions: Conditions): Concept | undefined {
  let best: Concept | undefined;
  for (const concept of concepts) {
    const names = Object.keys(concept[3]) as (keyof Conditions)[];
    if (
      names.length >= Object.keys(best?.[3] ?? {}).length &&
      names.every((name) => concept[3][name] === conditions[name])
    )
      best = concept;
  }
  return best;
}

export class ParameterTables {
  private constructor(
    private readonly centres: TableFile['centres'],
    private readonly abbreviationOfName: NonNullable<TableFile['abbreviationOfName']>,
  ) {}

  /** The large table of other centres' parameters is loaded only if one of them is among `centres`. */
  static async load(centres: Iterable<number>): Promise<ParameterTables> {
    const common = (await import('./common.json')).default as TableFile;
    const needsLocal = [...centres].some((centre) => !common.centres[centre]);
    const local = needsLocal ? ((await import('./local.json')).default as TableFile) : undefined;
    return new ParameterTables({ ...common.centres, ...local?.centres }, common.abbreviationOfName ?? {});
  }

  find({ parameter, tableCentre, conditions }: Product): Parameter {
    const numbers = parameter.split('.').map(Number);
    const isEdition1 = numbers.length === 2;
    const isLocal = numbers.some((number) => number >= (isEdition1 ? 128 : FIRST_LOCAL_NUMBER));
    const own = this.centres[tableCentre];
    // A local number means what its own centre says, and nothing else. NDFD extends NCEP's table.
    const shared = isLocal
      ? tableCentre === NDFD && !own?.abbreviations[parameter]
        ? this.centres[NCEP]
        : undefined
      : this.centres.wmo;
    // Edition 1 has three versions of the WMO's table, which agree.
    const keys = isEdition1 && numbers[0] <= 3 ? [1, 2, 3].map((version) => `${version}.${numbers[1]}`) : [parameter];
    const sharedNames = keys.flatMap((key) => shared?.names[key] ?? []);
    const concept =
      bestMatch([...(NEWER_NAMES[parameter] ?? []), ...sharedNames, ...(own?.names[parameter] ?? [])], conditions) ??
      bestMatch([...(shared?.shortNames[parameter] ?? []), ...(own?.shortNames[parameter] ?? [])], conditions);
    const listed = own?.abbreviations[parameter] ?? shared?.abbreviations[parameter];

    const byNumbers = `param_${numbers.join('_')}`;
    const name = concept?.[0] ?? (listed?.[0].toLowerCase().replace(/\W+/g, '_') || byNumbers);
    const known =
      isEdition1 && Object.hasOwn(this.abbreviationOfName, name) ? this.abbreviationOfName[name] : listed?.[0];
    return {
      name,
      longName: concept?.[1] ?? listed?.[1] ?? `Parameter ${parameter} of centre ${tableCentre}`,
      units: concept?.[2] ?? listed?.[2] ?? '',
      abbreviation: known || (concept ? name.toUpperCase() : `var${numbers.join('_')}`),
      namesConstituent: concept?.[3].constituent !== undefined,
    };
  }
}
