import * as vscode from 'vscode';
import { distinct } from '../../collections';

/** In minutes: the whole hours, and the others that some country keeps. */
const OFFSETS = [
  ...Array.from({ length: 27 }, (_, hour) => 60 * (hour - 12)),
  ...[-570, -210, 210, 270, 330, 345, 390, 525, 570, 630, 765],
];

function offsetName(minutes: number): string {
  const clock = new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
  return `${minutes < 0 ? '-' : '+'}${clock}`;
}

export async function askForTimeZone(current = 'UTC'): Promise<string | undefined> {
  const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const names = distinct([current, 'UTC', own, ...Intl.supportedValuesOf('timeZone')]);
  const offsets = OFFSETS.filter(Boolean)
    .sort((a, b) => a - b)
    .map(offsetName);
  const items = [
    ...names.map((label) => ({ label, description: label === own ? 'this computer’s' : undefined })),
    ...offsets.filter((label) => label !== current).map((label) => ({ label, description: 'all year' })),
  ];
  const placeHolder = 'Type a city, or an offset for days without summer time';
  return (await vscode.window.showQuickPick(items, { title: 'Pick Points: the time zone', placeHolder }))?.label;
}
