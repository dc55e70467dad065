import { wordsOf } from '../../options/commandLine';
import { declarationsOf } from '../../options/declaration';
import { OPTIONS } from '../../options/options';
import type { ExportRecord } from '../record';
import { styleIndex } from './parts';
import { cellful, Sheet } from './sheet';

const WIDTHS = [24, 90, 16, 30];

type Cells = (string | undefined)[];

function factsOf(record: ExportRecord): [label: string, texts: readonly string[]][] {
  const { forecast = {}, options, warnings } = record;
  return [
    ['Made by', [`Gridpick ${record.version}`]],
    ['Rows', [String(record.rows)]],
    ['Warning', warnings.length > 0 ? warnings : ['none']],
    ['Note', record.notes],
    ['File', record.files],
    ['Forecast', Object.entries(forecast).flatMap(([name, value]) => (value ? `${name} ${value}` : []))],
    ['Coordinates', record.coordinates],
    ['Stations', [record.stations]],
    ['Option', declarationsOf(OPTIONS).flatMap(([name, own]) => wordsOf(own, options[name]).join(' ') || [])],
    ['Command', [record.command]],
    ['Credit', record.credits],
  ];
}

/** A command with many files goes on in the next row. */
function cellfuls(text: string): string[] {
  const first = cellful(text);
  return first.length < text.length ? [first, ...cellfuls(text.slice(first.length))] : [first];
}

/** The second sheet. The files that were found come last, as they may be thousands. */
export function aboutSheet(record: ExportRecord): Uint8Array {
  const sheet = new Sheet(WIDTHS, false);
  const addRow = (cells: Cells, boldCount = 0): void => {
    sheet.nextRow(Math.max(1, ...cells.map((text = '', column) => Math.ceil(text.length / WIDTHS[column]))));
    cells.forEach((text, column) => {
      if (text) sheet.text(column, cellful(text), styleIndex(column < boldCount ? 'label' : 'paragraph'));
    });
  };
  const addTable = (headings: string[], rows: Cells[]): void => {
    if (rows.length === 0) return;
    addRow([]);
    addRow(headings, headings.length);
    for (const cells of rows) addRow(cells);
  };

  for (const [label, texts] of factsOf(record)) for (const text of texts.flatMap(cellfuls)) addRow([label, text], 1);
  addTable(
    ['Column', 'Long name', 'Units', 'Type'],
    record.columns.map(({ name, long_name, units, type, time_zone, calendar }) => [
      name,
      long_name,
      units,
      [type, time_zone, calendar && `${calendar} calendar`].filter(Boolean).join(', '),
    ]),
  );
  addTable(
    ['Variable', 'Long name', 'Units'],
    (record.variables ?? []).map(({ name, long_name, units }) => [name, long_name, units]),
  );
  addTable(
    ['Files found'],
    record.files_found.map((path) => [undefined, path]),
  );
  return sheet.end();
}
