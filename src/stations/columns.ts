import { memo } from '../collections';
import { InputError, listed } from '../errors';
import { wordsOf } from './header';
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

/** By its heading in the file or in the result, in any case. */
export function findColumn({ columns }: Stations, name: string): TextColumn | undefined {
  return (
    columns.find((own) => own.name === name) ??
    columns.find((own) => [own.name, `point_${own.name}`].some((form) => form.toLowerCase() === name.toLowerCase()))
  );
}

/** `what` says what it should hold, as in "times". */
export function columnOf(stations: Stations, name: string, what: string): TextColumn {
  const column = findColumn(stations, name);
  if (column) return column;
  const names = stations.columns.map((own) => own.name);
  throw new InputError(
    `${stations.name} has no column "${name}" of ${what}; ${names.length > 0 ? `choose from ${listed(names)}` : 'add one'}.`,
  );
}

const SITE = '(station|site|gauge|gage|stn|sta?)s?';
const NUMBER = '(id|code|nr|no|num|number|nummer|key|ref|label|identifier|abbr)';
const NAME = '(name|navn|naam|namn|nom|nome|nombre)';
const PLACE_NAME = new RegExp(`(?<!(file|var|variable|user) ?)(name|navn|naam|namn)$|^${NAME}( |$)|(^| )city$`);

/** For the words of a heading, the surest first. `station_elevation` and `gauge_mm` fit none. */
const ID_HEADINGS = [
  new RegExp(`^(${SITE} ?)?id$|^id ${SITE}$`),
  /(^| |station|site|gauge)id$|^id |icao|wmo|^code$/,
  new RegExp(`^(station|site|gauge|gage|stn)s?$|^${SITE} ?${NUMBER}$|^${NUMBER} (de |of )?${SITE}$`),
  new RegExp(`^${SITE} ?${NAME}$`),
  PLACE_NAME,
];

const headedIds = new WeakMap<Stations, TextColumn[]>();

function headed({ columns }: Stations, heading: RegExp): TextColumn | undefined {
  return columns.find(({ name }) => heading.test(wordsOf(name.replace(/\s*[([].*/, '')).join(' ')));
}

export function nameColumn(stations: Stations): TextColumn | undefined {
  return headed(stations, PLACE_NAME);
}

/** Such as `weather_station`. Under that word, cells that start as numbers may be elevations or distances. */
function wordedColumn({ columns }: Stations): TextColumn | undefined {
  return columns.find(({ name, at }) => /station|(^|[_ -])(site|gauge)/i.test(name) && /^\p{L}/u.test(at(0)));
}

/** The column that tells stations apart: their ids, or else their names. */
export function idColumn(stations: Stations): TextColumn | undefined {
  const found = memo(headedIds, stations, () => ID_HEADINGS.flatMap((own) => headed(stations, own) ?? []));
  return found[0] ?? wordedColumn(stations);
}
