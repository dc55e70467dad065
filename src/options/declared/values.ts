import type { Declarations } from '../declaration';

/** What is made of a value at one time: its elevation, its units and its level. */
export const VALUE_OPTIONS = {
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
} as const satisfies Declarations;
