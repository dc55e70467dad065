/** What the interface proposes by itself. The command line and the API do only what they are told. */
import { fitsLayout, isSet, type OptionName } from './changes';
import { isOffered } from './offers';
import type { PickOptions } from './options';
import type { FileTraits, RunningTotal, Traits } from './traits';

export interface Suggestion {
  /** The option that it is about. */
  name: OptionName;
  text: string;
  button: string;
  changes: PickOptions;
}

/** A profile with more levels than this reads better down the table than across it. */
const FEW_LEVELS = 12;

/** For a new pick: no half-empty rows, unless the user last chose one of the layouts that have them. */
export function firstLayout(last: PickOptions | undefined, files?: FileTraits): PickOptions {
  if (last?.layout === 'wide' || last?.layout === 'long') return { layout: last.layout };
  return {
    layout: files && files.sharedLevels > FEW_LEVELS ? undefined : 'flat',
    timeline: (files?.hasSplitRows && !files.hasRepeatedTimes) || undefined,
  };
}

function forTotal({ name, kind, isHourly, neverRestarts }: RunningTotal): Suggestion {
  return {
    name: 'deaccumulate',
    text: kind === 'rain' ? `Rain (${name}) is a running total.` : `${name} is a running ${kind}.`,
    button: `Show each ${isHourly ? 'hour' : 'step'}’s`,
    changes: { deaccumulate: true, restart: neverRestarts ? 'never' : undefined },
  };
}

/** The most pressing first. */
export function suggestionsFor(options: PickOptions, traits: Traits): Suggestion[] {
  const { files, stations } = traits;
  const [column] = stations?.timeColumns ?? [];
  const all: Suggestion[] = files?.runningTotal ? [forTotal(files.runningTotal)] : [];
  if (column !== undefined && files?.hasSeveralTimes)
    all.push({
      name: 'at',
      text: `The station file has times in “${column}”.`,
      button: 'Pick each row at its time',
      changes: { at: column },
    });
  if (files?.hasRuns && !options.at)
    all.push({
      name: 'timeline',
      text: files.hasSplitRows ? 'Variables of the same time are in different rows.' : 'The files hold several runs.',
      button: files.hasSplitRows ? 'Join the rows' : 'Make one series',
      changes: { timeline: true },
    });
  if (files)
    all.push({
      name: 'ensemble',
      text: `The forecast has ${files.memberCount} members.`,
      button: 'Put their mean and range in the table',
      changes: { ensemble: ['mean', 'p10', 'p90'] },
    });
  const open = all.filter(({ name }) => !isSet(options, name) && isOffered(name, options, traits));
  if (options.layout !== 'scores' && fitsLayout({ ...options, layout: 'scores' }))
    open.push({
      name: 'layout',
      text: 'The errors can be summed up for each station.',
      button: 'Show the scores',
      changes: { layout: 'scores' },
    });
  return open;
}
