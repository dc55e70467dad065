/** Which names look like those of grid files. Content decides what a file is; a name only decides what is offered. */

/** Files with these extensions open in the grid editor by default. A test holds package.json to this file. */
export const GRID_EXTENSIONS = ['nc', 'nc4', 'cdf', 'grib', 'grib1', 'grib2', 'grb', 'grb2'];
export const COMPRESSIONS = ['gz', 'bz2'];

const EXTENSION = `\\.(${GRID_EXTENSIONS.join('|')}|grb1)(\\.(${COMPRESSIONS.join('|')}))?$`;

/** Those extensions, and the customs of NCEP and WRF, whose files have none. */
export const GRID_NAME = new RegExp(`${EXTENSION}|grb|grib|^wrf|^(geo|met)_em.*\\d$|\\.f\\d{2,3}$`, 'i');

/** An archive may hold anything. */
export const ARCHIVE_NAME = new RegExp(`\\.(${[...COMPRESSIONS, 'zip'].join('|')})$`, 'i');

/** Files that lie beside grid files without being one. */
const COMPANION =
  /^\.|\.(idx|index|inv|ctl|csv|tsv|txt|md|json|geojson|xlsx|png|jpg|pdf|log|py|ipynb|sh|md5|sha256|xml|ya?ml)$/i;

function lastPart(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}

export function isCompanion(path: string): boolean {
  return COMPANION.test(lastPart(path));
}

export function hasGridName(path: string): boolean {
  return !isCompanion(path) && GRID_NAME.test(lastPart(path));
}

/** In a folder that is picked as a whole, such a file is tried whatever it holds, so that a failed download is reported. */
export function mayHoldGrids(path: string): boolean {
  return hasGridName(path) || (!isCompanion(path) && ARCHIVE_NAME.test(path));
}

export function hasGridExtension(path: string): boolean {
  return new RegExp(EXTENSION, 'i').test(path);
}

export function withoutGridExtension(name: string): string {
  return name
    .replace(ARCHIVE_NAME, '')
    .replace(/\.zarr$/i, '')
    .replace(new RegExp(EXTENSION, 'i'), '');
}
