// GRIB files with indexes that are written by hand, in NOAA's words and in ECMWF's, and picks from them.
import { grib2Message, octets } from '../../../scripts/lib/writeGrib.mjs';
import { pickTo } from '../../../src/engine/export';
import { OpenFiles } from '../../../src/engine/openFiles';
import { Work } from '../../../src/io/work';
import { folder, write } from '../support.mjs';
import { newFolder } from './network.mjs';

export const GRID = { north: 60, west: 0, step: 0.1, columns: 200, rows: 150 };
export const RUN = Date.UTC(2024, 2, 1);

/** Each field's value at the first cell. It grows by 0.01 a column and by 1 an hour. */
export const FIELDS = [
  { words: 'HGT:500 mb', parameter: [0, 3, 5], level: [100, 50_000], base: 5500 },
  { words: 'TMP:500 mb', parameter: [0, 0, 0], level: [100, 50_000], base: 250 },
  { words: 'TMP:850 mb', parameter: [0, 0, 0], level: [100, 85_000], base: 270 },
  { words: 'HGT:surface', parameter: [0, 3, 5], level: [1, 0], base: 100 },
  { words: 'TMP:surface', parameter: [0, 0, 0], level: [1, 0], base: 285 },
  { words: 'TMP:2 m above ground', parameter: [0, 0, 0], level: [103, 2], base: 280 },
  { words: 'DPT:2 m above ground', parameter: [0, 0, 6], level: [103, 2], base: 275 },
  { words: 'UGRD:10 m above ground', parameter: [0, 2, 2], level: [103, 10], base: 3 },
  { words: 'VGRD:10 m above ground', parameter: [0, 2, 3], level: [103, 10], base: 4 },
  { words: 'APCP:surface', parameter: [0, 1, 8], level: [1, 0], base: 0, isTotal: true },
  // The WMO and NCEP each have a code for this word.
  { words: 'HPBL:surface', parameter: [0, 3, 18], level: [1, 0], base: 900 },
  { words: 'PRMSL:mean sea level', parameter: [0, 3, 1], level: [101, 0], base: 101_000 },
];

export function messageOf(
  { base, isTotal, ...field },
  { hour = 1, grid = GRID, time = RUN, centre = 7, shift = 0 } = {},
) {
  const values = Array.from(
    { length: grid.columns * grid.rows },
    (_, cell) => base + shift + hour + (cell % grid.columns) / 100,
  );
  return grib2Message({ grid, values, hour, time, centre, window: isTotal ? hour : undefined, ...field });
}

/** Two messages on one grid as one of two fields. */
export function joined(first, second) {
  const FROM_SECTION_4 = 16 + 21 + 72;
  const whole = Buffer.concat([first.subarray(0, -4), second.subarray(FROM_SECTION_4)]);
  whole.set(octets([6, whole.length]), 10);
  return whole;
}

/** An item of `fields` may be a pair, which shares a message. */
export function noaaFile(fields = FIELDS, options = {}) {
  const { hour = 1, time = RUN } = options;
  const date = new Date(time).toISOString().replace(/\D/g, '').slice(0, 10);
  const [messages, lines, sizes] = [[], [], {}];
  let offset = 0;
  for (const parts of fields.map((item) => [item].flat())) {
    const message = parts.map((field) => messageOf(field, options)).reduce((first, second) => joined(first, second));
    messages.push(message);
    for (const [part, { words, isTotal, details = '' }] of parts.entries()) {
      const number = parts.length > 1 ? `${messages.length}.${part + 1}` : messages.length;
      lines.push(
        `${number}:${offset}:d=${date}:${words}:${isTotal ? `0-${hour} hour acc` : `${hour} hour`} fcst:${details}\n`,
      );
      sizes[words] = message.length;
    }
    offset += message.length;
  }
  return { bytes: Buffer.concat(messages), index: lines.join(''), sizes };
}

/** Each field has the `keys` of its line. */
export function ecmwfFile(fields, options = {}) {
  const messages = fields.map((field) => messageOf(field, { centre: 98, ...options }));
  const common = {
    domain: 'g',
    date: '20240301',
    time: '0000',
    class: 'od',
    type: 'fc',
    stream: 'oper',
    step: String(options.hour ?? 1),
  };
  let offset = 0;
  const lines = messages.map(({ length }, index) =>
    JSON.stringify({ ...common, ...fields[index].keys, _offset: (offset += length) - length, _length: length }),
  );
  return { bytes: Buffer.concat(messages), index: `${lines.join('\n')}\n` };
}

/** Writes a file and any index under the tests' folder, and gives the file's path. */
export function publish(name, { bytes, index }, indexName = `${name}.idx`) {
  if (index !== undefined) write(index, indexName);
  return write(bytes, name);
}

const STATIONS = 'id,lat,lon,z\nA,60,0,300\nB,55,10,50\n';

/** A pick at two stations, of which the second has values greater by 1. */
export async function csvOf(
  grids,
  options = {},
  { network = { cache: newFolder() }, files = new OpenFiles(folder), forecast, ...workOptions } = {},
) {
  const [parts, needs] = [[], []];
  const work = new Work({ onNeed: (need) => needs.push(need), ...workOptions });
  const request = { grids, forecast, network, options, stations: { name: 'stations.csv', content: STATIONS } };
  await pickTo((bytes) => void parts.push(Buffer.from(bytes)), request, 'csv', files, work);
  const text = Buffer.concat(parts).toString();
  const [names, ...rows] = text
    .split('\r\n')
    .slice(0, -1)
    .map((line) => line.split(','));
  return {
    text,
    needs,
    column: (name) => rows.map((row) => Number(row[names.indexOf(name)])),
    warnings: work.notices.filter(({ isNote }) => !isNote).map(({ message }) => message),
    isComplete: !work.notices.some(({ incomplete }) => incomplete),
  };
}
