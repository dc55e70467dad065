import { DEGREES } from '../../src/grids/sphere';
import type { AirLevel, Sounding } from '../../src/views/plot/types';
import { withDigits } from '../../src/views/words';
import type { Theme } from '../shared/theme';
import { soundingStyles } from './drawSkewT';
import type { Entry } from './Legend';
import { backgroundKey } from './skewTBackground';

const tenths = (value: number): string => (Number.isNaN(value) ? 'none' : (Math.round(10 * value) / 10).toFixed(1));
const celsius = (value: number): string => (Number.isNaN(value) ? 'none' : `${tenths(value)} °C`);

/** As it is reported: from where it blows, with 360° for north. */
export function windText({ east, north }: Pick<AirLevel, 'east' | 'north'>): string {
  const knots = Math.round(Math.hypot(east, north));
  if (!(knots > 0)) return knots === 0 ? 'calm' : 'none';
  return `${Math.round(Math.atan2(-east, -north) * DEGREES + 360) % 360 || 360}° ${knots} kt`;
}

export function levelText({ level, pressure, altitude }: AirLevel): string {
  const parts = [
    Number.isNaN(level) && 'ground',
    `${withDigits(pressure, 4)} hPa`,
    Number.isFinite(altitude) && `${Math.round(altitude)} m`,
  ];
  return parts.filter(Boolean).join(', ');
}

/** The values of the sounding in focus. Where there are several, one entry for each follows from `first` on. */
export function skewTEntries(
  soundings: Sounding[],
  focus: number,
  at: AirLevel | undefined,
  theme: Theme,
): { entries: Entry[]; first: number } {
  const { length } = soundings;
  const [temperature, dewpoint] = soundingStyles(focus, length, theme);
  const own: Entry[] = [
    { name: 'temperature', ...temperature, reading: at ? celsius(at.temperature) : '' },
    { name: 'dew point', ...dewpoint, reading: at ? celsius(at.dewpoint) : '' },
    { name: at ? 'wind' : 'barbs in knots', reading: at ? windText(at) : '' },
  ];
  const each = soundings.map(({ name, levels }, index): Entry => {
    const same = at && levels.find(({ level }) => Object.is(level, at.level));
    const reading = same ? `${tenths(same.temperature)} / ${tenths(same.dewpoint)}` : at ? 'none' : '';
    return { name, ...soundingStyles(index, length, theme)[0], reading };
  });
  return { entries: [...own, ...(length > 1 ? each : []), ...backgroundKey(length, theme)], first: own.length };
}

const SHORT_NAMES: Record<string, string | undefined> = { temperature: 'T', 'dew point': 'Td' };

/** For a narrow legend. Those from `first` on keep their names, and lose their readings. */
export function inShort(entries: Entry[], first: number): Entry[] {
  return entries.map((entry, index) =>
    index < first ? { ...entry, name: SHORT_NAMES[entry.name] ?? entry.name } : { ...entry, reading: undefined },
  );
}
