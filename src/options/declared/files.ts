import type { Declarations } from '../declaration';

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
    choices: ['csv', 'excel', 'excel-semicolon', 'geojson', 'xlsx', 'parquet'],
    default: 'csv',
    value: 'FORMAT',
    group: 'Output',
    help: "the kind of file, where the output's name does not tell",
    choiceHelp: {
      csv: 'plain CSV',
      excel: 'CSV with a byte-order mark, so that Excel reads its accents',
      'excel-semicolon': 'the same CSV with semicolons and decimal commas',
      geojson: 'points for QGIS and web maps',
      xlsx: 'an Excel workbook',
      parquet: 'typed columns for pandas, R and DuckDB',
    },
  },
  headingUnits: {
    flag: 'heading-units',
    type: 'switch',
    group: 'Output',
    help: 'units in the headings of CSV and GeoJSON, as in t2m (°C)',
  },
} as const satisfies Declarations;
