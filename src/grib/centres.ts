/** Common code table C-11. */
export const CENTRE = {
  melbourne: 1,
  ncep: 7,
  ndfd: 8,
  jma: 34,
  cptec: 46,
  canada: 54,
  dwd: 78,
  ecmwf: 98,
  mrms: 161,
} as const;

/** They share NCEP's local codes. */
export const US_CENTRES: readonly number[] = [7, 8, 9, 57, 58, 59, 60, 161];
/** They run DWD's models, and write its local codes. */
export const COSMO_CENTRES: readonly number[] = [76, 78, 80, 96, 200, 215, 220, 242, 250];
