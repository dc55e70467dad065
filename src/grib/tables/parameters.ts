import { distinct, groupBy, memo } from '../../collections';
import { LOGARITHMS } from '../../dataset/quantity';
import { CENTRE, COSMO_CENTRES } from '../centres';
import { editionOf, type Conditions, type Product } from '../product';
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
  /** Set where its column is headed by its numbers. Users' programs rely on a heading, so it stays when a table gains the parameter. */
  heading?: string;
  /** For such a parameter, its name at this level. */
  nameAtLevel?: string;
  /** Where the name is that of one level, as `u10`: the parameter at any. */
  general?: Parameter;
  /** The name of its constituent. */
  species?: string;
  /** Its code table, as `0=No; 1=Yes`. */
  categories?: string;
  /** As in `Variable`. */
  caution?: string;
}

type Wanted = Pick<Product, 'parameter' | 'tableCentre' | 'conditions' | 'isNcepReanalysis'>;

const { ncep: NCEP, ndfd: NDFD, ecmwf: ECMWF } = CENTRE;
/** Others copy these local tables of ECMWF and DWD, whose low numbers are not the WMO's. */
const ECMWF_TABLES = [128, 140, 162, 210, 228];
const DWD_TABLES = [201, 202, 203, 204, 205];
/** The weather service's own centres, NOAA's laboratories and NCAR. The Air Force and the Navy have other tables. */
const NCEP_TABLE_CENTRES = [7, 8, 9, 59, 60];
const WAVE_SPECTRA = ['140.250', '140.251'];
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

const isOfEdition2 = (parameter: string): boolean => editionOf({ parameter }) === 2;
const nameOf = (abbreviation: string): string => abbreviation.toLowerCase().replace(/\W+/g, '_');

function withoutLevel(wanted: Wanted): Wanted {
  return { ...wanted, conditions: { ...wanted.conditions, level: undefined, secondLevel: undefined } };
}

export class ParameterTables {
  private readonly byAbbreviation = new Map<number, Map<string, string[]>>();
  private readonly byName = new Map<number, Map<string, [key: string, Concept][]>>();

  private constructor(
    private readonly centres: TableFile['centres'],
    private readonly abbreviationOfName: NonNullable<TableFile['abbreviationOfName']>,
    private readonly species: Record<number, string | undefined>,
    /** NCEP's tables of edition 1, by their versions. */
    private readonly ncep: Record<string, Record<number, Abbreviation | undefined> | undefined>,
  ) {}

  /** The large tables are loaded only if one of the products needs them. */
  static async load(products: readonly Product[]): Promise<ParameterTables> {
    const common = (await import('./common.json')).default as TableFile;
    const loadIf = async <Table>(
      isNeeded: (product: Product) => unknown,
      load: () => Promise<{ default: unknown }>,
    ): Promise<Table | undefined> => (products.some(isNeeded) ? ((await load()).default as Table) : undefined);
    const local = await loadIf<TableFile>(
      ({ tableCentre }) => !common.centres[tableCentre],
      () => import('./local.json'),
    );
    const ncep = await loadIf<ParameterTables['ncep']>(
      ({ tableCentre, parameter }) => NCEP_TABLE_CENTRES.includes(tableCentre) && !isOfEdition2(parameter),
      () => import('./ncepEdition1.json'),
    );
    const species = await loadIf<Record<number, string>>(
      ({ constituent }) => constituent,
      () => import('./constituents.json'),
    );
    return new ParameterTables(
      { ...common.centres, ...local?.centres },
      common.abbreviationOfName ?? {},
      species ?? {},
      ncep ?? {},
    );
  }

  /** `window` is in hours. */
  find(product: Product, window?: number): Parameter {
    const listed = this.listed(product, window);
    if (!listed) return this.numbered(product);
    const { key, units, conditions } = listed;
    if (product.tableCentre === ECMWF && WAVE_SPECTRA.includes(key))
      return { ...listed, units: `log10(${units})`, caution: LOGARITHMS };
    const general = conditions.level === undefined ? undefined : this.listed(withoutLevel(product), window);
    return {
      ...listed,
      general: general?.name === listed.name ? undefined : general,
      species: product.constituent && this.species[product.constituent.code],
    };
  }

  /** The parameters of edition 2 that a centre's inventories may spell so, its own first. */
  abbreviated(abbreviation: string, centre: number): string[] {
    const all = memo(this.byAbbreviation, centre, () => {
      const tables = [this.centres[centre], this.centres[NCEP], this.centres.wmo];
      const keys = [
        ...Object.keys(LOCAL_ABBREVIATIONS).map((key) => key.split(' ')[1]),
        ...tables.flatMap((table) => Object.keys(table?.abbreviations ?? {})),
      ];
      const spelling = (parameter: string): string =>
        this.listed({ parameter, tableCentre: centre, conditions: {} })?.abbreviation ?? '';
      return groupBy(distinct(keys).filter(isOfEdition2), spelling);
    });
    return all.get(abbreviation) ?? [];
  }

  /** The entries for edition 2 that give a centre's fields this name. */
  named(name: string, centre: number): [key: string, Concept][] {
    const all = memo(this.byName, centre, () => {
      const lists = [this.centres[centre]?.names, this.centres.wmo?.names].flatMap((names) =>
        Object.entries(names ?? {}),
      );
      const entries = lists.flatMap(([key, concepts = []]) =>
        concepts.map((concept): [string, Concept] => [key, concept]),
      );
      return groupBy(
        entries.filter(([key]) => isOfEdition2(key)),
        ([, [own]]) => own,
      );
    });
    return all.get(name) ?? [];
  }

  private listed({ parameter, tableCentre, conditions: timeless }: Wanted, window?: number): Parameter | undefined {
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
    if (!concept && !listed) return undefined;

    const name = concept?.[0] ?? (nameOf(listed?.[0] ?? '') || `param_${numbers.join('_')}`);
    const known =
      SPELLINGS[key] ??
      (isEdition1 && Object.hasOwn(this.abbreviationOfName, name) ? this.abbreviationOfName[name] : listed?.[0]);
    return {
      key,
      name,
      longName: concept?.[1] ?? listed?.[1] ?? name,
      units: concept?.[2] || (listed?.[2] ?? ''),
      abbreviation: known || (concept ? name.toUpperCase() : `var${numbers.join('_')}`),
      conditions: concept?.[3] ?? {},
      categories: listed?.[2].includes('=') ? listed[2] : undefined,
    };
  }

  /** A parameter that its centre's table of names lacks. In edition 1, another table may have it. */
  private numbered(product: Product): Parameter {
    const { parameter: key, tableCentre } = product;
    const numbers = key.replaceAll('.', '_');
    const heading = `param_${numbers}`;
    const other = !isOfEdition2(key) ? this.fromOtherTable(product) : undefined;
    if (other) return { ...other, heading, conditions: {} };
    const longName = `Parameter ${key} of centre ${tableCentre}`;
    const species = product.constituent && this.species[product.constituent.code];
    return { key, name: heading, longName, units: '', abbreviation: `var${numbers}`, conditions: {}, species };
  }

  private fromOtherTable(product: Product): Parameter | undefined {
    const { parameter: key, tableCentre } = product;
    const [table, number] = key.split('.').map(Number);
    const borrowing = (changes: Partial<Wanted>, caution?: string): Parameter | undefined => {
      const wanted = { ...product, ...changes };
      const atLevel = this.listed(wanted);
      const general = this.listed(withoutLevel(wanted)) ?? atLevel;
      return general && { ...general, nameAtLevel: atLevel?.name, caution };
    };
    const guess = (whose: string): string =>
      `Gridpick lacks table ${table} of centre ${tableCentre}, and took the name and the units from ${whose}; check them against the centre’s`;
    const asTable2 = { parameter: `2.${number}`, tableCentre: 0 };
    const isLow = number < FIRST_LOCAL_NUMBER.edition1;

    if (NCEP_TABLE_CENTRES.includes(tableCentre)) {
      const version = table > 3 ? table : product.isNcepReanalysis ? 'reanalysis' : 2;
      const [abbreviation, longName = '', units = ''] = this.ncep[version]?.[number] ?? [];
      if (abbreviation) return { key, name: nameOf(abbreviation), longName, units, abbreviation, conditions: {} };
    }
    if (DWD_TABLES.includes(table) && COSMO_CENTRES.includes(tableCentre))
      return borrowing({ tableCentre: CENTRE.dwd }, guess('DWD’s'));
    const { names = {}, shortNames = {} } = this.centres[tableCentre] ?? {};
    const hasTable = Object.keys({ ...names, ...shortNames }).some((own) => new RegExp(`^${table}\\.\\d+$`).test(own));
    if (hasTable || tableCentre === ECMWF || ECMWF_TABLES.includes(table) || DWD_TABLES.includes(table))
      return undefined;
    // Versions below 128 are the WMO's by its own rule. Most local ones start as they do.
    return isLow ? borrowing(asTable2, table < 128 ? undefined : guess('the WMO’s table 2')) : undefined;
  }
}
