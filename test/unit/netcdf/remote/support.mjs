import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { layOutNetcdf } from '../../../../scripts/lib/writeNetcdf.mjs';
import { pickTo } from '../../../../src/engine/export';
import { OpenFiles } from '../../../../src/engine/openFiles';
import { sniff } from '../../../../src/io/sniff';
import { fileSource, identify } from '../../../../src/io/source';
import { Work } from '../../../../src/io/work';
import { openNetcdf } from '../../../../src/netcdf/open';
import { openRemoteNetcdf } from '../../../../src/netcdf/remote';
import { Network } from '../../../../src/remote/network';
import { folder, seeded } from '../../support.mjs';

export const newCache = () => ({ cache: mkdtempSync(join(folder, 'cache-')) });
export const ramp = (length, first = 0, step = 1) => Array.from({ length }, (_, i) => first + i * step);
export const named = (file, name) => file.variables.find((variable) => variable.name === name);
const leaf = (path) => path.replace(/.*[\\/]/, '');

export function openLocal(path) {
  const source = fileSource(identify(path, leaf(path)));
  return openNetcdf(source, sniff(source));
}

/** `file` is a `RemoteFile` with the bytes of `path`, or its URL. */
export async function openRemote(file, path) {
  const remote = typeof file === 'string' ? new Network(newCache()).file(file, leaf(file)) : file;
  const head = await remote.readUpTo({ offset: 0, length: 512 }, new Work());
  return openRemoteNetcdf(remote, head, sniff(fileSource(identify(path))), new Work());
}

/** A `RemoteFile` that answers all that waits at once, and so counts round trips without a clock. */
export function inRounds(path, counts = { rounds: 0, requests: 0, bytes: 0, mostWaiting: 0, waiting: [] }) {
  const bytes = readFileSync(path);
  const answer = (seen) => {
    if (counts.waiting.length > seen) return setImmediate(setImmediate, answer, counts.waiting.length);
    counts.rounds++;
    counts.mostWaiting = Math.max(counts.mostWaiting, counts.waiting.length);
    for (const resolve of counts.waiting.splice(0)) resolve();
  };
  const read = async ({ offset, length }) => {
    await new Promise((resolve) => counts.waiting.push(resolve) === 1 && setImmediate(answer, 0));
    const part = Buffer.from(bytes.subarray(offset, offset + length));
    counts.requests++;
    counts.bytes += part.length;
    return part;
  };
  const version = { size: bytes.length, stamp: path };
  return { url: path, name: leaf(path), version, read, readUpTo: read, cachedBytes: () => 0, counts };
}

/** The CSV of a pick of paths or URLs, and what it said. */
export async function pickCsv(grids, stations, { coordinates = [], network = newCache(), job, ...options } = {}) {
  const refs = (paths) => [paths].flat().map((path) => ({ path, name: leaf(path) }));
  const needs = [];
  const work = new Work({ onNeed: (need) => needs.push(need), ...job });
  const content = ['lat,lon', ...stations].join('\n');
  const request = { grids: refs(grids), coordinates: refs(coordinates), network, options };
  const [files, parts] = [new OpenFiles(folder), []];
  const sink = (bytes) => void parts.push(Buffer.from(bytes));
  await pickTo(sink, { ...request, stations: { name: 'stations.csv', content } }, 'csv', files, work).finally(() =>
    files.dispose(),
  );
  const warnings = work.notices.filter(({ incomplete }) => incomplete).map(({ message }) => message);
  return { csv: Buffer.concat(parts).toString(), need: needs[0], warnings };
}

/** The cell in row r and column c is at latitude r / 10 and longitude c / 10. */
const axis = (name, length, units) => ({ dimensions: [name], values: ramp(length, 0, 0.1), attributes: { units } });

/** A classic file whose records each hold a time and a field of `t` and of `u`, both with `valueAt(time, cell)`, `u` negated. */
export function writeRecords(name, { times, rows, columns, hasTextTimes }, valueAt = (time, cell) => time + cell / 4) {
  const field = { type: 'float', dimensions: ['time', 'lat', 'lon'] };
  const { size, offsets, parts } = layOutNetcdf({
    dimensions: { time: 1, lat: rows, lon: columns, DateStrLen: 19 },
    variables: {
      lat: axis('lat', rows, 'degrees_north'),
      lon: axis('lon', columns, 'degrees_east'),
      ...(hasTextTimes
        ? { Times: { type: 'char', dimensions: ['time', 'DateStrLen'] } }
        : { time: { dimensions: ['time'], attributes: { units: 'hours since 2024-01-01' } } }),
      t: field,
      u: field,
    },
  });
  const start = offsets.Times ?? offsets.time;
  const recordBytes = size - start;
  const file = Buffer.alloc(start + times * recordBytes);
  for (const { offset, bytes } of parts) bytes.copy(file, offset);
  // The count of records, and a length of zero for the first dimension.
  file.writeUInt32BE(times, 4);
  file.writeUInt32BE(0, 24);
  for (let time = 0; time < times; time++) {
    const shift = time * recordBytes;
    const date = new Date(Date.UTC(2024, 0, 1, time)).toISOString();
    if (hasTextTimes) file.write(date.slice(0, 19).replace('T', '_'), start + shift);
    else file.writeDoubleBE(time, start + shift);
    for (let cell = 0; cell < rows * columns; cell++) {
      file.writeFloatBE(valueAt(time, cell), offsets.t + shift + 4 * cell);
      file.writeFloatBE(-valueAt(time, cell), offsets.u + shift + 4 * cell);
    }
  }
  writeFileSync(join(folder, name), file);
  return { path: join(folder, name), offsets, recordBytes, size: file.length };
}

/** A NetCDF-4 file of noise, which hardly shrinks. Each variable's header follows the values of the one before. */
export async function writeChunked(name, { times, rows, columns, names = ['t', 'u'], ...storage }) {
  const { File, ready } = await import('h5wasm/node');
  await ready;
  const path = join(folder, name);
  const file = new File(path, 'w');
  const axes = [
    ['time', ramp(times), 'hours since 2024-01-01'],
    ['lat', ramp(rows, 0, 0.1), 'degrees_north'],
    ['lon', ramp(columns, 0, 0.1), 'degrees_east'],
  ];
  for (const [own, values, units] of axes) {
    const scale = file.create_dataset({ name: own, data: Float64Array.from(values) });
    scale.create_attribute('units', units);
    scale.make_scale(own);
  }
  const random = seeded(1);
  for (const own of names) {
    const data = new Float32Array(times * rows * columns).map(random);
    const dataset = file.create_dataset({ name: own, data, shape: [times, rows, columns], ...storage });
    axes.forEach(([scale], index) => dataset.attach_scale(index, `/${scale}`));
  }
  file.close();
  return path;
}
