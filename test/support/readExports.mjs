// Workbooks and Parquet files, as readers that share no code with their writers see them.
import { tableFromIPC } from 'apache-arrow';
import { readParquet } from 'parquet-wasm/node';
import readSheets from 'read-excel-file/node';

const byName = (names, cells) => Object.fromEntries(names.map((name, index) => [name, cells[index] ?? null]));

/** `facts` gives what the second sheet says under a label. */
export async function workbookOf(bytes) {
  const sheets = await readSheets(bytes, { trim: false });
  const [[names, ...cells], about] = sheets.map(({ data }) => data);
  const rows = cells.map((own) => byName(names, own));
  return {
    sheets: sheets.map(({ sheet }) => sheet),
    names,
    rows,
    about,
    column: (name) => rows.map((row) => row[name]),
    facts: (label) => about.filter(([own]) => own === label).map(([, text]) => text),
  };
}

/** Read by Arrow's own implementation. Timestamps and dates become Dates. */
export function parquetOf(bytes) {
  const table = tableFromIPC(readParquet(bytes).intoIPCStream());
  const { fields, metadata } = table.schema;
  const types = Object.fromEntries(fields.map(({ name, type }) => [name, String(type)]));
  const column = (name) =>
    Array.from(table.getChild(name), (cell) =>
      cell !== null && /^(Time|Date)/.test(types[name]) ? new Date(cell) : cell,
    );
  const json = (key) => JSON.parse(metadata.get(key));
  return { names: Object.keys(types), types, count: table.numRows, column, json, record: json('gridpick') };
}
