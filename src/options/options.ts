/** Every option, once. docs/picking.md describes them. A copied command lists them in this order. */
import type { Declarations, OptionValue, ValuesOf } from './declaration';

const BILINEAR = ['method', 'bilinear'] as const;

/** How the station file is read. */
export const STATION_OPTIONS = {
  latitudeColumn: {
    flag: 'lat-column',
    type: 'text',
    value: 'COLUMN',
    group: 'Station file',
    help: "the latitude's column, by name or by number from 1",
    remedy: { words: 'with “Position columns” in the options' },
  },
  longitudeColumn: {
    flag: 'lon-column',
    type: 'text',
    value: 'COLUMN',
    group: 'Station file',
    help: "the longitude's column",
  },
  encoding: {
    flag: 'encoding',
    type: 'text',
    value: 'NAME',
    group: 'Station file',
    help: 'its code page, such as windows-1250',
    control: { label: 'Encoding', description: 'Encoding of the station file', empty: 'automatic', characters: 10 },
    remedy: { words: 'under “Encoding” in the options' },
  },
} as const satisfies Declarations;

/** What to pick and how. The workspace stores these by name, so a name is for ever. */
export const PICK_OPTIONS = {
  variables: {
    flag: 'var',
    type: 'texts',
    value: 'A,B',
    group: 'Fields',
    help: 'these variables; by default all that are on a grid',
  },
  search: {
    flag: 'search',
    type: 'text',
    value: 'REGEX',
    group: 'Fields',
    help: "fields whose inventory line matches, such as ':(?:TMP|DPT):2 m'",
    control: {
      label: 'Search',
      description: 'Search the inventory by regular expression',
      empty: ':(?:TMP|DPT):2 m',
      characters: 16,
    },
  },
  select: {
    flag: 'sel',
    type: 'repeated',
    value: 'NAME=VALUE',
    group: 'Fields',
    help: 'fields with this label; also NAME=A,B and NAME=FROM..TO',
  },
  method: {
    flag: 'method',
    type: 'text',
    choices: ['nearest', 'weighted', 'bilinear'],
    default: 'nearest',
    value: 'METHOD',
    group: 'Where',
    help: 'how cells become a value',
    control: { label: 'Method', isMain: true },
  },
  k: {
    flag: 'k',
    letter: 'k',
    type: 'number',
    value: 'N',
    group: 'Where',
    help: 'the number of neighbours: 1 for nearest, 4 for weighted and --stat',
    notWith: BILINEAR,
    control: { label: 'k', description: 'k, the number of neighbours', isMain: true, characters: 2 },
  },
  maxDistance: {
    flag: 'max-distance',
    type: 'number',
    value: 'KM',
    group: 'Where',
    help: 'no values beyond this; 0 is no limit; by default 500, outside the grid only',
    control: {
      label: 'Within',
      description: 'Maximum distance in km; 0 is no limit',
      empty: 'auto',
      characters: 4,
      units: 'km',
    },
  },
  stat: {
    flag: 'stat',
    type: 'text',
    choices: ['mean', 'std', 'min', 'max'],
    value: 'STAT',
    group: 'Where',
    help: 'a statistic of the k nearest cells',
    notWith: BILINEAR,
    control: { label: 'Statistic', description: 'Statistic of the k nearest cells', empty: 'none' },
  },
  neighbors: {
    flag: 'neighbors',
    type: 'switch',
    group: 'Where',
    help: 'a row for each cell, with its weight',
    control: { label: 'A row for each neighbour' },
  },
  missing: {
    flag: 'missing',
    type: 'numbers',
    value: 'V,V',
    group: 'Fields',
    help: 'stored values that mean "no data"',
    control: { label: 'Missing values', description: 'Stored values that mean no data', empty: 'none', characters: 9 },
    remedy: { words: 'as missing values', button: 'Treat as missing' },
  },
  wind: {
    flag: 'wind',
    type: 'switch',
    group: 'Corrections',
    help: 'turn winds to east and north, and add speed and direction',
    control: { label: 'Wind: east and north, speed and direction' },
    remedy: { words: 'with the wind option', button: 'Turn the winds' },
  },
  surface: {
    flag: 'surface',
    type: 'text',
    choices: ['land', 'sea', 'valid'],
    value: 'KIND',
    group: 'Where',
    help: 'only cells of one kind, or those with a value',
    notWith: BILINEAR,
    control: { label: 'Surface', empty: 'any cell', choices: { valid: 'cells with a value' } },
    remedy: { button: 'Use cells with a value' },
  },
  elevation: {
    flag: 'elevation',
    type: 'column',
    value: 'COLUMN',
    group: 'Corrections',
    help: "move near-surface temperature to the stations' elevations",
    control: { label: 'Temperature at the elevation in', description: 'Column of elevations', empty: 'no column' },
  },
  units: {
    flag: 'units',
    type: 'text',
    choices: ['stored', 'metric', 'us'],
    default: 'stored',
    value: 'SYSTEM',
    group: 'Corrections',
    help: 'the units of the values',
    control: {
      label: 'Units',
      isMain: true,
      choices: { stored: 'as stored', metric: '°C, m/s, hPa, mm', us: '°F, mph, inHg, in' },
    },
  },
  derive: {
    flag: 'derive',
    type: 'texts',
    value: 'rh,dewpoint',
    group: 'Corrections',
    help: 'add relative humidity or dew point, from whichever humidity the files have',
    control: {
      label: 'Add',
      description: 'Humidity to add',
      empty: 'no humidity',
      choices: { rh: 'relative humidity', dewpoint: 'dew point', 'rh,dewpoint': 'humidity and dew point' },
    },
  },
  height: {
    flag: 'height',
    type: 'numbers',
    value: 'M,M',
    group: 'Height',
    help: 'values between levels, at these heights above the ground',
    control: {
      label: 'Above the ground',
      description: 'Heights above the ground in metres, such as 80, 140',
      empty: 'as stored',
      characters: 9,
      units: 'm',
    },
  },
  pressure: {
    flag: 'pressure',
    type: 'numbers',
    value: 'HPA,HPA',
    group: 'Height',
    help: 'values between levels, at these pressures',
    control: {
      label: 'At pressure',
      description: 'Pressures in hPa, such as 925, 600',
      empty: 'as stored',
      characters: 9,
      units: 'hPa',
    },
  },
  aboveGround: {
    flag: 'above-ground',
    type: 'switch',
    group: 'Height',
    help: 'leave levels under the ground empty',
    control: { label: 'Leave levels under the ground empty' },
  },
  deaccumulate: {
    flag: 'deaccumulate',
    type: 'switch',
    group: 'When',
    help: 'running totals and means become those of each step',
    control: { label: 'Each step’s own amount' },
    remedy: { button: 'Show each step’s' },
  },
  restart: {
    flag: 'restart',
    type: 'text',
    value: 'WHEN',
    group: 'When',
    help: 'for totals with no stated windows: never (WRF), or hours from midnight, as 24h (ERA5-Land)',
    control: {
      label: 'Totals restart',
      empty: 'not known',
      choices: { never: 'never', '24h': 'every 24h, at 00 UTC', '6h': 'every 6h', '1h': 'every hour' },
      other: '3h',
    },
    remedy: { button: 'Treat as running totals' },
  },
  timeline: {
    flag: 'timeline',
    type: 'switch',
    group: 'When',
    help: 'one row for each valid time, across runs and files; the shortest lead wins',
    control: { label: 'One row for each valid time' },
    remedy: { button: 'Make one series' },
  },
  every: {
    flag: 'every',
    type: 'text',
    value: 'PERIOD',
    group: 'When',
    help: 'a row for each period, such as 3h, 1d, 1mo or 1y',
    control: {
      label: 'A row for each',
      description: 'Period',
      empty: 'stored time',
      choices: { '1h': 'hour', '3h': '3 hours', '6h': '6 hours', '1d': 'day', '1mo': 'month', '1y': 'year' },
      other: '10d',
    },
  },
  aggregate: {
    flag: 'aggregate',
    type: 'texts',
    value: 'HOW,HOW',
    group: 'When',
    help: 'mean, min, max or sum over a period; t2m:max is for one variable',
    control: { label: 'Over the period' },
  },
  timezone: {
    flag: 'timezone',
    type: 'text',
    value: 'NAME',
    group: 'When',
    help: "of the periods, and of the stations' times that have none: Europe/Berlin or +01:00",
    control: { label: 'Time zone', empty: 'UTC' },
  },
  at: {
    flag: 'at',
    type: 'column',
    value: 'COLUMN',
    group: 'When',
    help: 'each station row at its own time; DATE,TIME names two columns',
    control: { label: 'Each row at its time in', description: 'Column of times', empty: 'no column' },
  },
  between: {
    flag: 'between',
    type: 'text',
    choices: ['linear', 'nearest'],
    default: 'linear',
    value: 'HOW',
    group: 'When',
    help: 'for a time between two fields',
    control: { label: 'Between two times', choices: { linear: 'interpolate', nearest: 'take the nearest' } },
  },
  dateOrder: {
    flag: 'date-order',
    type: 'text',
    choices: ['dmy', 'mdy'],
    value: 'ORDER',
    group: 'When',
    help: "where the stations' dates do not tell day from month",
    control: {
      label: 'Dates',
      description: 'Order of day and month',
      empty: 'as the column shows',
      choices: { dmy: 'day first', mdy: 'month first' },
    },
  },
  ensemble: {
    flag: 'ensemble',
    type: 'texts',
    value: 'STAT,STAT',
    group: 'Compare',
    help: 'mean, std, min, max or a percentile such as p90, over the members',
    control: {
      label: 'Members',
      empty: 'each on its own',
      choices: {
        mean: 'mean',
        'mean,p10,p90': 'mean, 10th and 90th percentile',
        'mean,std': 'mean and spread',
        'mean,min,max': 'mean and extremes',
        'p25,p50,p75': 'quartiles',
      },
      other: 'p5, p95',
    },
  },
  observed: {
    flag: 'observed',
    type: 'repeated',
    value: 'VAR=COLUMN',
    group: 'Compare',
    help: 'add the model less this column of observations',
    control: { label: 'Observed', empty: 'no column' },
  },
  layout: {
    flag: 'layout',
    type: 'text',
    choices: ['wide', 'long', 'flat', 'stations', 'scores'],
    default: 'wide',
    value: 'LAYOUT',
    group: 'Output',
    help: 'what the rows and columns are',
    control: { label: 'Layout', isMain: true, choices: { stations: 'a column for each station' } },
  },
} as const satisfies Declarations;

/** Where the stations and positions come from, and where the table goes. The interface asks for these in prompts. */
export const FILE_OPTIONS = {
  stations: {
    flag: 'stations',
    type: 'text',
    value: 'FILE',
    group: 'Station file',
    help: 'CSV, GeoJSON or .xlsx; - is standard input',
  },
  points: {
    flag: 'point',
    type: 'repeated',
    value: 'LAT,LON',
    group: 'Station file',
    help: 'a station without a file',
  },
  coordinates: {
    flag: 'coords',
    type: 'repeated',
    value: 'FILE',
    group: 'Fields',
    help: "a file with the cells' positions",
    takesAddress: true,
    remedy: { words: 'with “Choose coordinates file”' },
  },
  output: {
    flag: 'output',
    letter: 'o',
    type: 'text',
    value: 'FILE',
    group: 'Output',
    help: 'write here, not to standard output',
  },
  format: {
    flag: 'format',
    type: 'text',
    choices: ['csv', 'excel', 'excel-semicolon', 'geojson'],
    default: 'csv',
    value: 'FORMAT',
    group: 'Output',
    help: 'the kind of file',
  },
} as const satisfies Declarations;

export const OPTIONS = { ...FILE_OPTIONS, ...STATION_OPTIONS, ...PICK_OPTIONS };

export type StationOptions = ValuesOf<typeof STATION_OPTIONS>;
export type PickOptions = ValuesOf<typeof PICK_OPTIONS>;
export type Method = NonNullable<PickOptions['method']>;
export type Statistic = NonNullable<PickOptions['stat']>;
export type UnitSystem = NonNullable<PickOptions['units']>;
export type Layout = NonNullable<PickOptions['layout']>;
export type Format = (typeof FILE_OPTIONS.format.choices)[number];

/** The options that would answer a warning or an error, each with its value, or null where only the user knows it. */
export type Remedy = Partial<Record<keyof typeof OPTIONS, OptionValue | null>> & {
  /** The station file's position columns the other way round, for the interface's button. */
  swapped?: StationOptions;
};

type Defaulted = 'method' | 'units' | 'layout' | 'between';

/** The option's value, or its default. */
export function chosen<Name extends Defaulted>(options: PickOptions, name: Name): NonNullable<PickOptions[Name]> {
  return options[name] ?? (PICK_OPTIONS[name].default as NonNullable<PickOptions[Name]>);
}

export function neighbourCount(options: PickOptions): number {
  const method = chosen(options, 'method');
  return method === 'bilinear' ? 4 : (options.k ?? (method === 'nearest' && !options.stat ? 1 : 4));
}
