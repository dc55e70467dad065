import * as vscode from 'vscode';
import { hasGridName } from '../../io/gridNames';
import { faultKind, type EngineClient } from '../../jobs/engineClient';
import { baseName, folderOf } from '../names';
import { withProgress } from '../progress';
import { askingInDialogs, Question } from '../question';
import { isRemoteUri } from '../remote/source';
import type { Services } from '../services';
import { asPlainText, literal } from '../plainText';
import { fileItem, findInWorkspace, pickFiles } from './files';
import { addressItem } from './remote';

const MOST_TRIED = 40;
const LIKELY = /grid|coord|geo|mesh|static|invariant|domain|lat|lon/i;

/** Each file of the folder that might hold positions, with its longitude twin if it has one. */
async function candidatesBeside(grid: vscode.Uri): Promise<vscode.Uri[][]> {
  const { fs } = vscode.workspace;
  const folder = (await fs.stat(grid)).type & vscode.FileType.Directory ? grid : folderOf(grid);
  const names = (await fs.readDirectory(folder))
    .map(([name]) => name)
    .filter((name) => hasGridName(name) && name !== baseName(grid));
  const twinOf = (name: string): string =>
    name.replace(/(?<=c|t|\b|_)(lat|LAT)(?![a-z])/gi, (word) => (word === 'LAT' ? 'LON' : 'lon'));
  return names
    .sort((a, b) => Number(LIKELY.test(b)) - Number(LIKELY.test(a)))
    .slice(0, MOST_TRIED)
    .map((name) => (twinOf(name) !== name && names.includes(twinOf(name)) ? [name, twinOf(name)] : [name]))
    .map((own) => own.map((name) => vscode.Uri.joinPath(folder, name)));
}

/** Opens a grid with the coordinates that were chosen for it. If they have moved or changed, they are forgotten. */
export async function withRememberedCoordinates<Result>(
  grid: string,
  services: Services,
  open: (coordinates?: string[]) => Promise<Result>,
): Promise<Result> {
  const remembered = services.memory.coordinates(grid);
  try {
    return await open(remembered);
  } catch (error) {
    if (!remembered || faultKind(error) === 'cancelled' || error instanceof Question) throw error;
    // A server's failure says nothing against them.
    const without = isRemoteUri(grid) ? await open([]) : undefined;
    services.memory.rememberCoordinates(grid, undefined);
    void vscode.window.showWarningMessage(
      asPlainText(`${services.explain(error)} The coordinates chosen for ${baseName(grid)} are no longer used.`),
    );
    return without ?? open();
  }
}

/** Offers the files beside the grid whose positions fit it. */
async function askAmongNeighbours(
  grids: string[],
  engine: EngineClient,
  services: Services,
): Promise<string[] | undefined> {
  const candidates = await candidatesBeside(vscode.Uri.parse(grids[0]));
  const argument = {
    files: await services.files.gridFiles({ grids }),
    candidates: await Promise.all(candidates.map((uris) => Promise.all(uris.map((uri) => services.files.ref(uri))))),
  };
  const fits = await withProgress('Looking for a file with the positions', (call) =>
    engine.call('lenders', argument, call),
  );
  const items = candidates
    .filter((_, index) => fits[index])
    .map((uris) => ({
      label: `$(file) ${literal(uris.map(baseName).join(' + '))}`,
      description: 'fits this grid',
      uris: uris.map(String),
    }));
  const placeHolder =
    items.length > 0
      ? 'Choose the file that has the positions of the cells'
      : 'No file in the same folder has positions that fit; browse for the model’s grid file';
  return pickFiles(`Coordinates for ${baseName(grids[0])}`, placeHolder, items, [{ canSelectMany: true }]);
}

/** Nothing is known to lie beside an address. */
async function askAmongAll(grid: string, services: Services): Promise<string[] | undefined> {
  const items = (await findInWorkspace(hasGridName)).map((uri) => fileItem(uri));
  const placeHolder = 'Choose the file that has the positions of the cells';
  return pickFiles(
    `Coordinates for ${baseName(grid)}`,
    placeHolder,
    items,
    [{ canSelectMany: true }],
    [addressItem(services)],
  );
}

/** Remembers the choice. */
export async function askForCoordinates(
  grids: string[],
  engine: EngineClient,
  services: Services,
): Promise<string[] | undefined> {
  await askingInDialogs(() => services.consent.require(grids));
  const chosen = await (grids.some(isRemoteUri)
    ? askAmongAll(grids[0], services)
    : askAmongNeighbours(grids, engine, services));
  if (!chosen) return undefined;
  // This fails if they do not fit, before the choice is remembered.
  const files = await services.files.gridFiles({ grids, coordinates: chosen });
  await withProgress('Reading the positions', (call) => engine.call('catalogue', { files }, call));
  services.memory.rememberCoordinates(grids[0], chosen);
  return chosen;
}
