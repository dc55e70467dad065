/** What the help says beside the options' declarations. The examples' files are those of media/sample. */
import type { Group } from '../options/declaration';

interface Topic {
  /** For the list of commands. */
  summary: string;
  /** These and the examples are the words after the command's name. */
  usages: string[];
  about: string;
  examples: string[];
  /** Each stands under the options of its group. */
  groupExamples?: Partial<Record<Group, string[]>>;
  /** By flag, for an option that does something else here than in a pick. */
  ownHelp?: Record<string, string>;
  /** Options that do nothing here, and are taken only so that a pick's words can be reused. */
  unlisted?: Group;
}

const GRID =
  'GRID is a GRIB or NetCDF file, a Zarr store, a folder, a pattern such as "2024/*.nc", or an http(s)://, s3:// or gs:// address.';
const [FORECAST, STORM] = ['forecast.grib2', 'made-up-storm.grib2'].map((grid) => `${grid} --stations stations.csv`);

export const TOPICS: Record<string, Topic> = {
  info: {
    summary: 'list the variables, times, levels and grid of a file',
    usages: ['GRID... [options]', '--model NAME [options]'],
    about: `Lists the variables, times, levels and grid of each file. GRIB also has an inventory, with a line for each field, which --search narrows. ${GRID}`,
    examples: ['ocean.nc', 'forecast.grib2 --search ":TMP:2 m"', '--model gfs --lead 6 --json'],
  },
  pick: {
    summary: 'write the values at your stations as a table',
    usages: [
      'GRID... --stations FILE [options]',
      'GRID... --point LAT,LON [options]',
      '--model NAME --stations FILE [options]',
    ],
    about: `Writes a table of the values at each station. ${GRID} The station file needs a latitude and a longitude column.`,
    examples: [`${FORECAST} --var t2m,d2m --units metric -o picks.csv`],
    groupExamples: {
      'Station file': ['forecast.grib2 --point 48.86,2.35 --point 51.51,-0.13 --var t2m'],
      Output: [`${FORECAST} --var t2m --layout stations -o picks.xlsx`],
      Fields: [`${FORECAST} --var t --sel isobaricInhPa=500..850`],
      Where: [`${FORECAST} --var t2m --method weighted --surface land`],
      When: [`${STORM} --var tp --deaccumulate --every 1d`],
      Height: [`${STORM} --var t --pressure 940,620`],
      Compare: [
        'made-up-storm.grib2 --stations made-up-observations.csv --var t2m --units metric --at time --observed t2m=temp --layout scores',
      ],
      Corrections: [`${FORECAST} --var u10,v10 --wind --units us`],
      'Forecast archives': ['--model hrrr --run 2024-03-01T06 --lead 0..18 --var t2m --point 40.0,-105.3'],
    },
  },
  models: {
    summary: 'list the forecast archives that --model takes',
    usages: ['[NAME...] [options]'],
    about: 'Lists each model with its products, runs, leads and members. It makes no request.',
    examples: ['', 'hrrr'],
    ownHelp: { model: 'only this model' },
  },
  urls: {
    summary: 'print the URLs that a pick from an archive would try',
    usages: ['--model NAME [options]'],
    about: 'Prints the URLs that a pick with these options would try, in order. It makes no request.',
    examples: ['--model gfs --run 2024-03-01T06 --lead 0..12..6'],
    unlisted: 'Network',
  },
  check: {
    summary: "try whether the archives' mirrors answer",
    usages: ['[options]'],
    about:
      'Asks each mirror for the first bytes of a recent file and for its index, and prints ok, no index, missing or failed.',
    examples: ['--model hrrr --product all'],
    ownHelp: {
      model: 'only these models; by default all',
      product: "these products, or all; by default each model's first",
      run: 'this run, as 2024-03-01T06; by default a recent one',
    },
  },
  'clear-cache': {
    summary: 'remove all that was fetched',
    usages: ['[options]'],
    about: 'Empties the cache of fetched data, which the extension shares, and says how much that freed.',
    examples: ['--cache my-cache'],
    ownHelp: { cache: 'empty this cache, and not the usual one' },
  },
};

export const FIRST_EXAMPLES = [
  'info forecast.grib2',
  `pick ${FORECAST} --var t2m --units metric -o picks.csv`,
  'pick --model hrrr --lead 0..18 --var t2m --point 40.0,-105.3',
];
