/** Labels and numbers as people say them. Exports keep the stored names and every digit. */
import type { Label, LabelInfo } from '../dataset/labels';

const NAMES: Record<string, string | undefined> = {
  valid_time: 'valid time',
  step: 'lead',
  number: 'member',
  isobaricInhPa: 'pressure',
  heightAboveGround: 'height',
  heightAboveSea: 'altitude',
  depthBelowLand: 'depth',
  depthBelowSea: 'depth',
  hybrid: 'model level',
};

/** What a label is called in a heading, on an axis or beside a slider. */
export function labelName({ name }: Pick<LabelInfo, 'name'>): string {
  return Object.hasOwn(NAMES, name) ? (NAMES[name] as string) : name.replaceAll('_', ' ');
}

/** `m s**-1`, as ecCodes writes it, reads better as `m s⁻¹`. */
export function prettyUnits(units: string): string {
  return units.replace(/(?:\*\*|\^)(-?\d+)/g, (_, power: string) =>
    power.replace(/./g, (character) => '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'['-0123456789'.indexOf(character)]),
  );
}

/** At most so many significant digits, but never fewer than a whole number has. */
export function withDigits(value: number, digits = 5): string {
  const size = Math.abs(value);
  if (size === 0 || !Number.isFinite(size)) return String(value);
  if (size < 1e-4 || size >= 1e9) return Number(value.toPrecision(digits)).toExponential();
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** Such as `500 hPa` or `2024-05-01 12:00 UTC`. */
export function labelText({ units }: Pick<LabelInfo, 'units'>, label: Label): string {
  if (typeof label === 'string')
    return label.replace(/^(-?\d{4,}-\d\d-\d\d)T(\d\d:\d\d)(?::00|(:[\d.]+))Z$/, '$1 $2$3 UTC');
  return [withDigits(label, 7), units.includes(' since ') ? '' : prettyUnits(units)].join(' ').trim();
}
