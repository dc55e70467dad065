import { InputError, type Advice } from '../errors';
import type { StationOptions } from '../options/options';
import { collectStations } from './collect';
import { DelimitedRows, DELIMITERS } from './delimited';
import { decodeText } from './encoding';
import { readGeoJson, startsAsJson } from './geojson';
import { findHeader, isCertain, preview, unclearColumns, type Header } from './header';
import { listedRows, type Stations } from './stations';
import { isWorkbook, readSheets } from './workbook';

function withCaution(stations: Stations, caution: Advice | string | undefined | false): Stations {
  if (!caution) return stations;
  return {
    ...stations,
    cautions: [typeof caution === 'string' ? { message: caution } : caution, ...stations.cautions],
  };
}

function readText(name: string, whole: string, options: StationOptions): Stations {
  // DOS ends a file with Ctrl-Z.
  const text = whole.replace(/^\ufeff+/, '').replace(/\x1a$/, '');
  if (!/\S/.test(text))
    throw new InputError(`${name} is empty; list the stations in it, under the headings latitude and longitude.`);
  if (startsAsJson(text)) return readGeoJson(name, text, options);

  const declared = /^"?sep=(.)/i.exec(text)?.[1];
  const readings: { delimiter: string; rows: ReturnType<typeof preview>; header?: Header }[] = [];
  for (const candidate of declared ? [declared] : DELIMITERS) {
    const rows = preview(new DelimitedRows(name, text, candidate)).slice(declared ? 1 : 0);
    const found = findHeader(rows, options);
    readings.push({ delimiter: candidate, rows, header: found });
    if (found && isCertain(found, options)) break;
  }
  const { delimiter, header } = readings.reduce((best, reading) =>
    (reading.header?.score ?? -1) > (best.header?.score ?? -1) ? reading : best,
  );
  if (!header)
    throw unclearColumns(
      name,
      readings.map(({ rows }) => rows),
      options,
    );
  const rows = new DelimitedRows(name, text, delimiter);
  const stations = collectStations(name, rows, header, delimiter === ' ');
  const { strayQuoteLine: line = 0 } = rows;
  return withCaution(
    stations,
    line > header.line && `${name}, line ${line}, has a quote that does not close its cell; it was kept as text.`,
  );
}

async function readWorkbook(name: string, bytes: Buffer, options: StationOptions): Promise<Stations> {
  const sheets = (await readSheets(name, bytes)).map((sheet) => {
    const rows = preview(listedRows(sheet.table));
    return { ...sheet, rows, header: findHeader(rows, options) };
  });
  const [first, ...others] = sheets.filter(({ header }) => header);
  if (!first?.header) throw unclearColumns(name, [[], ...sheets.map(({ rows }) => rows)], options);
  const rows = Object.assign(listedRows(first.table), { decimalsIn: first.decimalsIn });
  const stations = collectStations(name, rows, first.header);
  return withCaution(
    stations,
    others.length > 0 && `${name} has stations on several sheets; only the first, "${first.sheet}", was read.`,
  );
}

/** Reads stations by content: delimited text, GeoJSON or a workbook. A string is the text of an open editor. */
export async function readStations(
  name: string,
  content: Buffer | string,
  options: StationOptions = {},
): Promise<Stations> {
  if (typeof content === 'string') return readText(name, content, options);
  if (isWorkbook(content)) return readWorkbook(name, content, options);
  if (content.toString('latin1', 0, 4) === '\xd0\xcf\x11\xe0')
    throw new InputError(`${name} is an old or password-protected Excel file; save it as .xlsx or CSV.`);
  const { text, caution } = decodeText(name, content, options.encoding);
  return withCaution(readText(name, text, options), caution);
}
