import * as vscode from 'vscode';
import { counted, InputError } from '../errors';
import { withoutGridExtension } from '../io/gridNames';
import type { Format } from '../options/options';
import { inInterfaceWords } from '../options/remedy';
import type { PickSpec } from '../protocol';
import { formatOfName } from '../table/formats';
import { baseName, folderOf } from './names';
import { inputsOf, type PickSession } from './pickSession';
import { withProgress } from './progress';
import { announce, askWhereToSave, saveTo } from './saving';
import type { Services } from './services';

export function configuredFormat(): Format {
  return vscode.workspace.getConfiguration('gridpick').get<Format>('export.format', 'csv');
}

/** The writer refuses this too, but only after the user has named a file. */
export function checkFormat(format: Format, { options }: PickSpec): void {
  if (format === 'geojson' && options.layout === 'stations')
    throw new InputError(
      'GeoJSON needs a position for each row, and here the stations are columns; export CSV, or choose another layout.',
    );
}

/** Writes every row: those held, or for a pick too large to hold, as they are picked. */
export async function exportResult(
  session: PickSession,
  chosen: Format,
  services: Services,
  given?: vscode.Uri,
): Promise<void> {
  await session.settled();
  const { spec, result, phase, engine } = session;
  if (!result && phase.phase !== 'tooLarge')
    throw new InputError('This pick has no result to export; run it again first.');
  checkFormat(chosen, spec);
  const [kind, extension] = chosen === 'geojson' ? ['GeoJSON', 'geojson'] : ['CSV', 'csv'];
  const name = `${withoutGridExtension(baseName(spec.grids[0]))}-picks.${extension}`;
  const target =
    given ?? (await askWhereToSave(name, spec.grids[0], { [kind]: [extension] }, `Export Results as ${kind}`));
  if (!target) return;
  // The engine compares the files themselves, but sees only copies of those on other file systems.
  const mayBeGridOfFolder =
    target.scheme !== 'file' &&
    spec.grids.map((uri) => uri.replace(/\/$/, '')).includes(folderOf(target).toString().replace(/\/$/, '')) &&
    !/\.(csv|tsv|txt|(geo)?json)$/i.test(target.path);
  if (mayBeGridOfFolder || inputsOf(spec).includes(target.toString()))
    throw new InputError(`${baseName(target)} is one of this pick’s own inputs; choose another name.`);
  if (/\.xlsx?$/i.test(target.path))
    throw new InputError('Gridpick does not write workbooks; export a .csv file in one of the formats for Excel.');

  const format = formatOfName(target.path) ?? chosen;
  const said = await saveTo(target, services, (path, draft) =>
    withProgress(`Writing ${baseName(target)}`, async (call) => {
      if (!result)
        return engine.call('pickToFile', { request: await services.files.request(spec), path, format, draft }, call);
      await session.withResult((id) => engine.call('export', { id, path, format, draft }, call));
      return result.summary.notices.filter(({ incomplete }) => incomplete);
    }),
  );
  const notices = said.filter(({ isNote }) => !isNote);
  for (const notice of notices) services.log.warn(inInterfaceWords(notice));
  if (result && session.isStale)
    announce(
      `Exported to ${baseName(target)}, but the pick’s files have changed since these values were read; run it again for the new ones.`,
      target,
      vscode.window.showWarningMessage,
    );
  else if (notices.length === 0)
    announce(
      `Exported ${result ? counted(result.summary.rowCount, 'row') : 'the pick'} to ${baseName(target)}.`,
      target,
    );
  else
    announce(
      `Exported to ${baseName(target)}, with ${counted(notices.length, 'warning')} in Gridpick’s log. ${inInterfaceWords(notices[0])}`,
      target,
      vscode.window.showWarningMessage,
    );
}
