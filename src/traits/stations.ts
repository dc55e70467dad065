import type { StationTraits } from '../options/traits';
import { plainText } from '../stations/angle';
import { withoutDate } from '../stations/clocks';
import { idColumn } from '../stations/ids';
import type { Stations } from '../stations/stations';
import type { TextColumn } from '../stations/textColumn';
import { parseTypedTime } from '../stations/timeText';

const SAMPLED_ROWS = 400;
const NAMES_TIME = /time|date|when|valid|zeit|datum|heure|fecha|hora|hour|utc/i;
const NUMBER = /^[+-]?\d*[.,]?\d+(e[+-]?\d+)?$/i;
/** Such dates are mostly about the station, and so come last. */
const NAMES_LIFETIME = /start|begin|\bend|_end|open|clos|install|commission|first|last|since|until|updated|created/i;

/** Cells that are not empty, from all over the file. */
function sampleOf({ at }: TextColumn, count: number): string[] {
  const length = Math.min(count, SAMPLED_ROWS);
  return Array.from({ length }, (_, i) => plainText(at(Math.floor((i * count) / length))).trim()).filter(Boolean);
}

function areMostly(texts: string[], test: (text: string) => unknown): boolean {
  return texts.filter(test).length > texts.length / 2;
}

function isClock(text: string, isNamedSo: boolean): boolean {
  if (NUMBER.test(text)) return isNamedSo && /^(\d{1,4}|0[.,]\d+)$/.test(text);
  return /^\d\d?:\d\d/.test(withoutDate(text));
}

/** Judged from a sample, since it only decides what the form offers. */
export function stationTraitsOf(stations: Stations): StationTraits {
  const all = stations.columns.map((column) => ({ name: column.name, texts: sampleOf(column, stations.count) }));
  // A station's number can pass for Excel's count of days, so bare digits need a heading that says so.
  const dates = all.filter(({ name, texts }) =>
    areMostly(texts, (text) => (NAMES_TIME.test(name) || !NUMBER.test(text)) && parseTypedTime(text)),
  );
  const clock = all.find(({ name, texts }) => areMostly(texts, (text) => isClock(text, NAMES_TIME.test(name))));
  const times = dates
    .filter((own) => own !== clock)
    .sort((a, b) => Number(NAMES_LIFETIME.test(a.name)) - Number(NAMES_LIFETIME.test(b.name)))
    .flatMap(({ name, texts }) => {
      const typed = texts.map(parseTypedTime);
      const names = clock && !typed.some((own) => own?.seconds) ? [`${name},${clock.name}`, name] : [name];
      return names.map((own) => ({ name: own, isUnordered: typed.some((time) => time?.order === 'unknown') }));
    });
  const id = idColumn(stations)?.name;
  // Observations may be missing in most rows.
  const numbers = all.filter(
    (own) =>
      own.name !== id &&
      own !== clock &&
      !dates.includes(own) &&
      (own.texts.length === 0 || own.texts.some((text) => /^[+-]?[.,]?\d/.test(text))),
  );
  return {
    columns: all.map(({ name }) => name),
    numberColumns: numbers.map(({ name }) => name),
    timeColumns: times.map(({ name }) => name),
    unorderedColumns: times.filter(({ isUnordered }) => isUnordered).map(({ name }) => name),
  };
}
