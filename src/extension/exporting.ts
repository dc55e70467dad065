import * as vscode from 'vscode';
import { counted, InputError } from '../errors';
import { withoutGridExtension } from '../io/gridNames';
import type { Format } from '../options/options';
import { inInterfaceWords } from '../options/remedy';
import type { PickSpec } from '../protocol';
import { checkFormat, checkName, FILE_KINDS, formatOfName, isCsv, namesText, type CsvFormat } from '../table/formats';
import { baseName, folderOf } from './names';
import { inputsOf, type PickSession } from './pickSession';
import { withProgress } from './progress';
import { announce, askWhereToSave, saveTo } from './saving';
import type { Services } from './services';

export function configuredFormat(): CsvFormat {
  const format = vscode.workspace.getConfiguration('gridpick').get<Format>('export.format', 'csv');
  return isCsv(format) ? format : 'csv';
}

/** The setting is for the formats that have no other place for units. */
export function wantsHeadingUnits(format: Format): boolean {
  const isSet = vscode.workspace.getConfiguration('gridpick').get<boolean>('export.headingUnits', false);
  return isSet && !FILE_KINDS[format].isBinary;
}

/** The name that the user has typed wins over the format that they chose before. */
function formatFor({ path }: vscode.Uri, chosen: Format): Format {
  return formatOfName(path) ?? (FILE_KINDS[chosen].isBinary && namesText(path) ? configuredFormat() : chosen);
}

/** The engine compares the files themselves, but sees only copies of those on other file systems. */
function refuseInput(target: vscode.Uri, spec: PickSpec): void {
  const mayBeGridOfFolder =
    target.scheme !== 'file' &&
    spec.grids.map((uri) => uri.replace(/\/$/, '')).includes(folderOf(target).toString().replace(/\/$/, '')) &&
    !namesText(target.path) &&
    !formatOfName(target.path);
  if (mayBeGridOfFolder || inputsOf(spec).includes(target.toString()))
    throw new InputError(`${baseName(target)} is one of this pick’s own inputs; choose another name.`);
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
  checkFormat(chosen, spec.options);
  const { name: kind, extension } = FILE_KINDS[chosen];
  const name = `${withoutGridExtension(baseName(spec.grids[0]))}-picks.${extension}`;
  const target =
    given ?? (await askWhereToSave(name, spec.grids[0], { [kind]: [extension] }, `Export Results as ${kind}`));
  if (!target) return;
  refuseInput(target, spec);
  const format = formatFor(target, chosen);
  checkName(baseName(target), format);

  const said = await saveTo(target, services, (path, draft) =>
    withProgress(`Writing ${baseName(target)}`, async (call) => {
      const file = { path, draft, format, headingUnits: wantsHeadingUnits(format) };
      if (!result) return engine.call('pickToFile', { ...file, request: await services.files.request(spec) }, call);
      const { isStale } = session;
      const ofWriting = await session.withResult((id) => engine.call('export', { ...file, id, isStale }, call));
      return [...result.summary.notices.filter(({ incomplete }) => incomplete), ...ofWriting];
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
