import type { Conditions, Product } from '../record';
import { CONCEPTS, LOCAL_ABBREVIATIONS, SPELLINGS, type Abbreviation, type Concept } from './corrections';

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
  /** `Product.parameter`, with the versions of edition 1's WMO table made one. */
  key: string;
  name: string;
  longName: string;
  units: string;
  /** As NCEP's inventories spell it. */
  abbreviation: string;
  /** What the table's entry was chosen by, and so what its name and units already allow for. */
  conditions: Conditions;
}

const [NCEP, NDFD, ECMWF] = [7, 8, 98];
const FIRST_LOCAL_NUMBER = { edition1: 128, edition2: 192 };
/** The tables of NCEP's land and regional reanalyses start as table 2 does. */
const NCEP_COPIES_OF_TABLE_2 = [130, 131];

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

  /** `window` is in hours. */
  find({ parameter, tableCentre, conditions: timeless }: Product, window?: number): Parameter {
    const numbers = parameter.split('.').map(Number);
    const isEdition1 = numbers.length === 2;
    const isTable2 =
      isEdition1 &&
      numbers[1] < FIRST_LOCAL_NUMBER.edition1 &&
      (numbers[0] <= 3 || (tableCentre === NCEP && NCEP_COPIES_OF_TABLE_2.includes(numbers[0])));
    const isLocal = isEdition1 ? !isTable2 : numbers.some((number) => number >= FIRST_LOCAL_NUMBER.edition2);
    const key = isTable2 ? `2.${numbers[1]}` : parameter;
    const own = this.centres[tableCentre];
    // A local number means what its own centre says, and nothing else. NDFD extends NCEP's table.
    const shared = isLocal
      ? tableCentre === NDFD && !own?.abbreviations[key]
        ? this.centres[NCEP]
        : undefined
      : this.centres.wmo;
    // Names such as mx2t6 are ECMWF's own. For others they would split one series where its windows differ.
    const conditions = tableCentre === ECMWF && !isEdition1 ? { ...timeless, window } : timeless;
    const sharedKeys = isTable2 ? [1, 2, 3].map((version) => `${version}.${numbers[1]}`) : [key];
    const sharedNames = CONCEPTS[key] ? [CONCEPTS[key]] : sharedKeys.flatMap((version) => shared?.names[version] ?? []);
    const concept =
      bestMatch([...sharedNames, ...(own?.names[parameter] ?? [])], conditions) ??
      bestMatch([...(shared?.shortNames[key] ?? []), ...(own?.shortNames[parameter] ?? [])], conditions);
    const listed =
      LOCAL_ABBREVIATIONS[`${tableCentre} ${key}`] ?? own?.abbreviations[key] ?? shared?.abbreviations[key];

    const name = concept?.[0] ?? (listed?.[0].toLowerCase().replace(/\W+/g, '_') || `param_${numbers.join('_')}`);
    const known =
      SPELLINGS[key] ??
      (isEdition1 && Object.hasOwn(this.abbreviationOfName, name) ? this.abbreviationOfName[name] : listed?.[0]);
    return {
      key,
      name,
      longName: concept?.[1] ?? listed?.[1] ?? `Parameter ${parameter} of centre ${tableCentre}`,
      units: concept?.[2] || (listed?.[2] ?? ''),
      abbreviation: known || (concept ? name.toUpperCase() : `var${numbers.join('_')}`),
      conditions: concept?.[3] ?? {},
    };
  }
}
