import { readFileSync } from 'node:fs';
import { UsageError } from '../errors';
import { refuseOverwriting, writeAtomically, type Sink } from '../io/atomicFile';
import { expandFiles } from '../io/expand';
import { OPTION_FLAGS, STATION_FLAGS } from '../jobs/flags';
import { loadStations } from '../jobs/loadStations';
import { openDatasets, openPositions } from '../jobs/open';
import type { StationSource } from '../jobs/request';
import { LabelFilter } from '../pick/labelFilter';
import { checkChoice, checkOptions, type PickOptions } from '../pick/options';
import { planPick } from '../pick/pick';
import { formatOfName, FORMATS, type Format } from '../table/formats';
import { writeResult } from '../table/write';
import type { Arguments, FlagKind } from './arguments';
import { toFiles, type Command } from './context';
import { print } from './terminal';

const STANDARD_INPUT = 0;

function toNumber(text: string): number {
  return text.trim() === '' ? NaN : Number(text);
}

function readOptions({ flags }: Arguments): PickOptions {
  const entries = Object.entries(OPTION_FLAGS).flatMap(([option, [flag, form]]) => {
    const values = flags.get(flag);
    if (!values) return [];
    const last = values[values.length - 1];
    const items = values
      .flatMap((value) => value.split(','))
      .map((item) => item.trim())
      .filter(Boolean);
    if ((form === 'texts' || form === 'numbers') && items.length === 0)
      throw new UsageError(`--${flag} needs a value; see gridpick --help.`);
    return [
      [
        option,
        {
          text: last,
          number: toNumber(last),
          switch: true,
          texts: items,
          numbers: items.map(toNumber),
          repeated: values,
        }[form],
      ],
    ];
  });
  const options = Object.fromEntries(entries) as PickOptions;
  checkOptions(options);
  // Bad usage is reported before any file is read.
  new LabelFilter(options.select);
  return options;
}

function readStationSource({ flags }: Arguments): StationSource {
  const path = flags.get('stations')?.at(-1);
  if (!path) throw new UsageError('Name the station file: gridpick pick GRID --stations FILE.');
  const options = Object.fromEntries(
    Object.entries(STATION_FLAGS).map(([option, flag]) => [option, flags.get(flag)?.at(-1)]),
  );
  return path === '-'
    ? { ...options, name: 'standard input', content: readFileSync(STANDARD_INPUT) }
    : { ...options, name: path, path };
}

const optionKinds = Object.values(OPTION_FLAGS).map(([flag, form]): [string, FlagKind] => [
  flag,
  form === 'switch' ? 'switch' : 'value',
]);
const otherFlags = ['stations', 'output', 'format', 'coords', ...Object.values(STATION_FLAGS)];

export const pick: Command = {
  flags: Object.fromEntries([...optionKinds, ...otherFlags.map((flag): [string, FlagKind] => [flag, 'value'])]),
  async run(parsed, scratch, work) {
    const { positionals, flags } = parsed;
    if (positionals.length === 0)
      throw new UsageError('Name at least one grid file: gridpick pick GRID --stations FILE.');
    const options = readOptions(parsed);
    const output = flags.get('output')?.at(-1) ?? '-';
    const format = flags.get('format')?.at(-1) ?? formatOfName(output) ?? 'csv';
    checkChoice('format', format, FORMATS);
    if (/\.xlsx?$/i.test(output))
      throw new UsageError(`Gridpick does not write workbooks; name a .csv file and add --format excel.`);
    const source = readStationSource(parsed);

    const [grids, coordinates] = [
      await expandFiles(toFiles(positionals)),
      await expandFiles(toFiles(flags.get('coords'))),
    ];
    if (output !== '-')
      refuseOverwriting(
        output,
        [...grids, ...coordinates, source].flatMap(({ path }) => path ?? []),
      );
    const stations = await loadStations(source);
    const { datasets, problems } = await openDatasets(
      grids,
      await openPositions(coordinates, scratch, work),
      scratch,
      work,
    );
    for (const problem of problems) work.lack(problem);
    const plan = await planPick(datasets, stations, options, work);
    const write = (sink: Sink): Promise<void> => writeResult(plan.schema, plan.blocks(), format as Format, sink, work);
    await (output === '-' ? write(print) : writeAtomically(output, write));
  },
};
