import type { Declarations } from '../declaration';

/** What the values are compared with, and how they are laid out. */
export const TABLE_OPTIONS = {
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
    choiceHelp: {
      wide: 'a column for each variable, and a row for each station, time and level',
      long: 'a row for each value',
      flat: 'as wide, but each level is a column, such as gh_500hPa',
      stations: 'a column for each station, and a row for each time',
      scores: 'bias, RMSE and more for each station, with --observed',
    },
    control: { label: 'Layout', isMain: true, choices: { stations: 'a column for each station' } },
  },
} as const satisfies Declarations;
