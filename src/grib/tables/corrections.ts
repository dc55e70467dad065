import type { Conditions } from '../product';

export type Concept = [name: string, longName: string, units: string, when: Conditions];
export type Abbreviation = [abbreviation: string, longName: string, units: string];

/**
 * Where the generated tables are wrong or out of date. In edition 1, ecCodes gives the WMO's parameters the units of
 * their ECMWF namesakes, but files hold them in those of the WMO's table 2.
 */
export const CONCEPTS: Record<string, Concept | undefined> = {
  '0.1.8': ['tp', 'Total precipitation', 'kg m**-2', {}],
  '2.15': ['tmax', 'Maximum temperature', 'K', {}],
  '2.16': ['tmin', 'Minimum temperature', 'K', {}],
  '2.57': ['e', 'Evaporation', 'kg m**-2', {}],
  '2.65': ['sdwe', 'Water equivalent of accumulated snow depth', 'kg m**-2', {}],
  '2.86': ['sm', 'Soil moisture content', 'kg m**-2', {}],
  '2.90': ['ro', 'Runoff', 'kg m**-2', {}],
};

/** By centre and parameter, with the abbreviations of NCEP's inventories. */
export const LOCAL_ABBREVIATIONS: Record<string, Abbreviation | undefined> = {
  '7 0.1.226': ['PWTHER', 'Predominant weather', 'code'],
  '7 0.2.220': ['MAXUVV', 'Hourly maximum of upward vertical velocity', 'm/s'],
  '7 0.7.204': ['EFHL', 'Effective layer helicity', 'm^2/s^2'],
  '7 0.7.205': ['ESP', 'Enhanced stretching potential', ''],
  '7 0.7.206': ['CANGLE', 'Critical angle', 'degree'],
  '7 0.17.0': ['LTNGSD', 'Lightning strike density', '1/(m^2*s)'],
  '7 2.0.231': ['VEGMIN', 'Seasonally minimum green vegetation fraction', '%'],
  '7 2.0.232': ['VEGMAX', 'Seasonally maximum green vegetation fraction', '%'],
  '161 209.9.3': ['MergedRhoHV', 'Correlation coefficient', ''],
  '161 209.9.4': ['MergedZdr', 'Differential reflectivity', 'dB'],
};

/** Where NCEP's inventories spell a parameter otherwise. Those of edition 1 are by their numbers in table 2. */
export const SPELLINGS: Record<string, string | undefined> = {
  '0.15.3': 'VIL',
  '2.2': 'PRMSL',
  '2.15': 'TMAX',
  '2.16': 'TMIN',
  '2.31': 'WDIR',
  '2.54': 'PWAT',
  '2.57': 'EVP',
  '2.59': 'PRATE',
  '2.61': 'APCP',
  '2.65': 'WEASD',
  '2.90': 'WATR',
  '128.151': 'PRMSL',
  '128.228': 'APCP',
};
