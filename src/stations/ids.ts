/** Which column tells the stations apart. */
import { memo } from '../collections';
import { wordsOf } from './header';
import type { Stations } from './stations';
import type { TextColumn } from './textColumn';

const SITE = '(station|site|gauge|gage|stn|sta?)s?';
const NUMBER =
  '(u?id|code|n|nr|no|num|number|nummer|num[eé]ro|key|ref|index|label|identifier|kennung|kennziffer|abbr|nbr|wban)';
const NAME = '(name|navn|naam|namn|nom|nome|nombre)';
const PLACE_NAME = new RegExp(`(?<!(file|var|variable|user) ?)(name|navn|naam|namn)$|^${NAME}( |$)|(^| )city$`);
const ROWS_TRIED = 1000;

/** Whether a column fits, by the words of its heading. */
type Rule = (words: string, column: TextColumn, cells: () => string[]) => boolean;

function headed(pattern: RegExp | string): Rule {
  return (words) => new RegExp(pattern).test(words);
}

/** `Gauge (mm)` and `distance_to_station` are named for the station, but hold what was measured. */
function unmeasured(pattern: RegExp): Rule {
  return (words, { name }) =>
    pattern.test(words) && !/\b(dist|elev|height|alt)|[([]([kcm]?m|in|ft)[)\]]/i.test(`${words} ${name}`);
}

const isGauge: Rule = (words, column, cells) =>
  unmeasured(/(^| )gau?ge$/)(words, column, cells) && !cells().some((cell) => /^[+-]?\d*[.,]\d+$/.test(cell));

/** The surest first. */
const RULES: Rule[] = [
  headed(`^(${SITE} ?)?id$|^id ${SITE}$`),
  headed(/(^| |station|site|gauge)id$|(^| )id |icao|wmo|^(code|usaf)$/),
  headed(`(^| )${SITE} ?${NUMBER}$|^${NUMBER} (de |of )?${SITE}$`),
  unmeasured(/(station|(^| )site|^stn)s?$/),
  headed(`^${SITE} ?${NAME}$`),
  headed(PLACE_NAME),
  isGauge,
  (words, _, cells) => /station|(^| )(site|gauge)/.test(words) && !cells().some((cell) => /^[+-]?[\d.,]+$/.test(cell)),
];

function firstFitting({ columns, count }: Stations, rule: Rule): TextColumn | undefined {
  return columns.find((column) => {
    const cells = (): string[] => Array.from({ length: Math.min(count, ROWS_TRIED) }, (_, row) => column.at(row));
    return rule(wordsOf(column.name.replace(/\s*[([].*/, '')).join(' '), column, cells);
  });
}

const known = new WeakMap<Stations, Record<'id' | 'name', TextColumn | undefined>>();

function labelsOf(stations: Stations): Record<'id' | 'name', TextColumn | undefined> {
  return memo(known, stations, () => ({
    id: RULES.map((rule) => firstFitting(stations, rule)).find(Boolean),
    name: firstFitting(stations, headed(PLACE_NAME)),
  }));
}

/** Their ids, or else their names. */
export function idColumn(stations: Stations): TextColumn | undefined {
  return labelsOf(stations).id;
}

export function nameColumn(stations: Stations): TextColumn | undefined {
  return labelsOf(stations).name;
}
