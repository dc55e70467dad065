import * as vscode from 'vscode';
import type { Catalogue } from '../../search/catalogue';
import type { Found } from '../../search/inventory';
import type { FieldOptions } from '../../search/express';
import { faultKind, type EngineClient } from '../../jobs/engineClient';
import type { Method } from '../../options/options';
import { firstLayout } from '../../options/suggestions';
import type { PickSpec } from '../../protocol';
import { nameOfFiles } from '../names';
import { ResultsPanel } from '../resultsPanel';
import { withProgress } from '../progress';
import { askingInDialogs } from '../question';
import type { Services } from '../services';
import { askForCoordinates, withRememberedCoordinates } from './coordinates';
import { askForGrids } from './grids';
import { askForLevels, levelTerms } from './levels';
import { askForStations, settleStations } from './stations';
import { askForVariables, catalogueAsker, type AskCatalogue } from './variables';

/** What is known before any prompt. Fields that a search has found make those for variables and levels needless. */
export interface Known extends Found {
  grids?: string[];
  stations?: { uri: string } | { text: string };
  /** Stations on the map, which the user may or may not mean. */
  offered?: { text: string };
  /** The variable that the user is looking at. */
  variable?: string;
}

const METHODS: Record<Method, string> = {
  nearest: 'the value of the closest cell',
  weighted: 'the mean of the 4 closest cells, by inverse distance',
  bilinear: 'interpolated between the 4 cells around the station',
};

async function askForMethod(last: Method | undefined): Promise<Method | undefined> {
  const items = Object.entries(METHODS).map(([label, description]) => ({ label, description }));
  items.sort((a, b) => Number(b.label === last) - Number(a.label === last));
  const placeHolder = 'Choose a method; all other options are in the results view';
  return (
    await vscode.window.showQuickPick(items, { title: 'Pick Points: the method', placeHolder, ignoreFocusOut: true })
  )?.label as Method | undefined;
}

/** Opens the grids, and asks for their positions if they lack them. */
async function openGrids(
  grids: string[],
  engine: EngineClient,
  services: Services,
): Promise<{ catalogue: Catalogue; coordinates?: string[] } | undefined> {
  const open = async (coordinates?: string[]) => {
    const files = await services.files.gridFiles({ grids, coordinates });
    return {
      coordinates,
      catalogue: await withProgress(`Opening ${nameOfFiles(grids)}`, (call) =>
        engine.call('catalogue', { files }, call),
      ),
    };
  };
  try {
    return await withRememberedCoordinates(grids[0], services, open);
  } catch (error) {
    if (faultKind(error) !== 'positions') throw error;
    const coordinates = await askForCoordinates(grids, engine, services);
    if (!coordinates) throw error;
    return open(coordinates);
  }
}

async function askForFields(
  known: Known,
  catalogue: Catalogue,
  last: string[] | undefined,
  ask: AskCatalogue,
): Promise<FieldOptions | undefined> {
  const { variables, search, select } = known;
  if (variables ?? search) return { variables, search, select };
  const all = catalogue.variables;
  const remembered = last?.filter((name) => all.some((variable) => variable.name === name));
  const ticked = remembered?.length ? remembered : known.variable ? [known.variable] : [];
  const choice = all.length === 1 ? { names: [], levels: [], terms: [] } : await askForVariables(all, ticked, ask);
  if (!choice) return undefined;
  const { labels } = choice.names.length > 0 ? await ask({ variables: choice.names }) : catalogue;
  const levels = await askForLevels(labels, choice.levels, known.labels);
  return levels && (await ask({ variables: choice.names, terms: [...choice.terms, ...levelTerms(levels)] })).pick;
}

/** "Gridpick: Pick Points": asks for what is not known, and shows the result. */
export async function pickPoints(known: Known, services: Services): Promise<void> {
  const grids = known.grids ?? (await askForGrids(services));
  if (!grids) return;
  await askingInDialogs(() => services.consent.require([...grids, ...(services.memory.coordinates(grids[0]) ?? [])]));
  const lease = services.lease(grids);
  try {
    const opened = await openGrids(grids, lease.engine, services);
    if (!opened) return;
    const given = known.stations ?? (await askForStations(services, known.offered));
    const stations = given && 'uri' in given ? await settleStations(given.uri, lease.engine, services) : given;
    if (!stations) return;

    const last = services.memory.lastPick?.options;
    const files = await services.files.gridFiles({ grids, coordinates: opened.coordinates });
    const fields = await askForFields(known, opened.catalogue, last?.variables, catalogueAsker(lease.engine, files));
    const method = fields && (await askForMethod(last?.method));
    if (!method) return;
    // A search that matches nothing is for the results view to report.
    const traits = await lease.engine.call('traits', { files, options: fields }).catch(() => undefined);
    // Corrections and selections belong to one pick; these are a matter of taste.
    const kept = {
      ...firstLayout(last, traits),
      units: last?.units,
      k: method === last?.method && !last.stat ? last.k : undefined,
    };
    const spec: PickSpec = {
      grids,
      coordinates: opened.coordinates,
      stations,
      options: { ...kept, method, ...fields },
    };
    ResultsPanel.show(spec, services);
  } finally {
    lease.release();
  }
}
