/** The walkthrough's commands, on the made-up files in media/sample. */
import * as vscode from 'vscode';
import type { PickOptions } from '../options/options';
import { firstLayout } from '../options/suggestions';
import { openGrid } from './api';
import { ResultsPanel } from './resultsPanel';
import type { Services } from './services';

const [FORECAST, STORM] = ['forecast.grib2', 'made-up-storm.grib2'];
const SERIES: PickOptions = { variables: ['t2m', 'd2m', 'tp'], deaccumulate: true, layout: 'flat' };
const SOUNDING: PickOptions = { variables: ['t', 'dpt'], select: ['step=12'] };

export function sampleCommands(services: Services): Record<string, () => unknown> {
  const { memory, context } = services;
  const uriOf = (name: string): vscode.Uri => vscode.Uri.joinPath(context.extensionUri, 'media', 'sample', name);
  const pick = (grid: string, stations: string, options: PickOptions): void =>
    void ResultsPanel.show(
      { grids: [uriOf(grid).toString()], stations: { uri: uriOf(stations).toString() }, options },
      services,
    );
  /** The next pick takes its units and layout from the last, so that one is kept. */
  const plot = (options: PickOptions): void => {
    const last = memory.lastPick;
    // With so few stations the view opens on the plot, and not on the map.
    pick(STORM, 'airports.csv', { ...options, units: last?.options.units ?? 'metric' });
    if (last) memory.lastPick = last;
  };
  return {
    openSample: () => openGrid(uriOf(FORECAST)),
    pickSample() {
      // This becomes the last pick, from which the next takes the user's units and layout.
      const last = memory.lastPick?.options;
      pick(FORECAST, 'stations.csv', { variables: ['t2m', 'd2m'], units: last?.units, ...firstLayout(last) });
    },
    plotSampleSeries: () => plot(SERIES),
    plotSampleSounding: () => plot(SOUNDING),
  };
}
