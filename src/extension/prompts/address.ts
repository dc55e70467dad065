import * as vscode from 'vscode';
import { isAddress, urlOf, withoutSecrets } from '../../io/address';
import { asPlainText } from '../plainText';
import { faultOf } from './step';

/** An address copied from a command line has quotes. */
const unquoted = (text: string): string => text.trim().replace(/^(['"])(.*)\1$/, '$2');

async function ask(
  options: vscode.InputBoxOptions,
  check?: (address: string) => string | undefined,
): Promise<string | undefined> {
  const validateInput = (text: string): string | undefined => {
    const address = unquoted(text);
    const fault = isAddress(address)
      ? (faultOf(() => urlOf(address)) ?? check?.(address))
      : 'An address starts with https://, http://, s3:// or gs://.';
    return fault && asPlainText(fault);
  };
  const text = await vscode.window.showInputBox({ ...options, validateInput, ignoreFocusOut: true });
  return text && unquoted(text);
}

/** The answer is text, as typed: a `vscode.Uri` would encode its query anew, and so break a signature. */
export function askForAddress(): Promise<string | undefined> {
  return ask({
    title: 'Open URL',
    prompt: 'A GRIB or NetCDF file, or a Zarr store. Only the parts that you look at are fetched',
    placeHolder: 'https://…, s3://… or gs://…',
  });
}

export function askForAddressAgain(bare: string): Promise<string | undefined> {
  return ask(
    { title: 'The whole address', prompt: asPlainText(`Paste ${bare} with its query or password`), placeHolder: bare },
    (address) =>
      withoutSecrets(address) === bare ? undefined : `This view is of ${bare}; for another, run "Gridpick: Open URL".`,
  );
}
