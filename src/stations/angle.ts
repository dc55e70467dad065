export type Direction = 'latitude' | 'longitude';

const NUMBER = String.raw`\d+(?:\.\d*)?|\.\d+`;
const DECIMAL = new RegExp(String.raw`^[+-]?(?:${NUMBER})(?:e[+-]?\d+)?$`, 'i');
const SEXAGESIMAL = new RegExp(
  String.raw`^([NSEW])?\s*([+-])?\s*(${NUMBER})(?:(?:\s*(?:°|deg|d|:|-(?=\d))\s*|\s+)(?:(${NUMBER})(?:(?:\s*(?:[':]|-(?=\d))\s*|\s+)(?:(${NUMBER})\s*(?:"|'')?)?)?)?)?\s*([NSEW])?$`,
  'i',
);
const HEMISPHERES: Record<Direction, string> = { latitude: 'NS', longitude: 'EW' };
/** No position is written longer, and the patterns here are slow on what is. */
const LONGEST = 200;
/** The zeros of Arabic and Persian digits. Normalizing takes care of full-width ones. */
const ZEROS = [0x660, 0x6f0];

function asciiDigit(digit: string): string {
  const code = digit.charCodeAt(0);
  return String(code - (code < ZEROS[1] ? ZEROS[0] : ZEROS[1]));
}

/** Undoes what word processors, spreadsheets and input methods do to a typed number. Empty for what cannot be one. */
export function plainText(text: string): string {
  // Normalizing would make a digit of a footnote's mark, as in 40.5².
  if (text.length > LONGEST || /\p{No}/u.test(text)) return '';
  return text
    .replace(/[º˚]/g, '°')
    .replace(/[″”“]/g, '"')
    .replace(/[′’‘´`]/g, "'")
    .normalize('NFKC')
    .replace(/[\u0660-\u0669\u06f0-\u06f9]/g, asciiDigit)
    .replace(/[\u066b\u3002]/g, '.')
    .replace(/[\u2010-\u2015\u2212\u30fc]/g, '-')
    .replace(/[\u200b-\u200f\ufeff]/g, '')
    .trim()
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/^([\d.,]+)-$/, '-$1');
}

/** Decimal degrees from `-111.88`, `111,88 W` or `40°45'36"N`. NaN where it is none, or is the other direction's. */
export function parseAngle(text: string, direction: Direction): number {
  if (DECIMAL.test(text)) return Number(text);
  if (!/\d|[\u0660-\uffff]/.test(text)) return NaN;
  const plain = plainText(text).replace(/(?<=\d),(?=\d)/, '.');
  if (DECIMAL.test(plain)) return Number(plain);
  const [, before, sign, degrees, minutes, seconds, after] = SEXAGESIMAL.exec(plain) ?? [];
  const hemisphere = (before ?? after)?.toUpperCase();
  if (degrees === undefined || (before && after) || (hemisphere && !HEMISPHERES[direction].includes(hemisphere)))
    return NaN;
  const isSouthOrWest = hemisphere === 'S' || hemisphere === 'W';
  // Only the last part may have a fraction, and a minus must not contradict the letter.
  const hasEarlyFraction = (minutes && degrees.includes('.')) || (seconds && minutes.includes('.'));
  if (
    hasEarlyFraction ||
    Number(minutes) >= 60 ||
    Number(seconds) > 60 ||
    (sign === '-' && hemisphere && !isSouthOrWest)
  )
    return NaN;
  const size = minutes
    ? Number((Number(degrees) + Number(minutes) / 60 + Number(seconds ?? 0) / 3600).toFixed(9))
    : Number(degrees);
  return sign === '-' || isSouthOrWest ? -size : size;
}

/** The longitude and the latitude in well-known text: `POINT(-111.88 40.76)`. */
export function splitPoint(text: string): [longitude: string, latitude: string] | undefined {
  if (!/[(（]/.test(text)) return undefined;
  const parts = /^(?:SRID=\d+;)?POINT\s*[ZM]*\s*\(\s*([^\s)]+)\s+([^\s)]+)[^)]*\)$/i.exec(plainText(text));
  return parts ? [parts[1], parts[2]] : undefined;
}

export function isLatitude(degrees: number): boolean {
  return degrees >= -90 && degrees <= 90;
}

export function isLongitude(degrees: number): boolean {
  return degrees >= -360 && degrees <= 360;
}

/** A latitude and then a longitude, as people type them. Text that splits in more than one way is refused. */
export function parsePosition(typed: string): [latitude: number, longitude: number] | undefined {
  const text = typed.length > LONGEST ? '' : typed.replace(/[，、]/g, ',').replaceAll('；', ';');
  const readings = (separator: RegExp): [number, number][] =>
    [...text.matchAll(separator)]
      .map(({ index }): [number, number] => [
        parseAngle(text.slice(0, index), 'latitude'),
        parseAngle(text.slice(index + 1), 'longitude'),
      ])
      .filter(([latitude, longitude]) => isLatitude(latitude) && isLongitude(longitude));
  const found = [/;|,(?=\s)/g, /(?<=\S)\s/g, /,/g].map(readings).find(({ length }) => length > 0);
  return found?.length === 1 ? found[0] : undefined;
}
