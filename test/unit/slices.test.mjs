import { linkSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { grib2Message } from '../../scripts/lib/writeGrib.mjs';
import { span } from '../../src/dataset/array';
import { formatTime, GREGORIAN } from '../../src/dataset/calendar';
import { Engine } from '../../src/engine/engine';
import { OpenFiles } from '../../src/engine/openFiles';
import { LEVELS } from '../../src/views/map/types';
import { Work } from '../../src/io/work';
import { imageOf } from '../../src/views/numbers/image';
import { Slice } from '../../src/views/numbers/slice';
import { HUGE_FILES } from '../support/hugeFiles.mjs';
import { fixture, folder, inFileOrder, netcdf, open, reference, write } from './support.mjs';

const range = (count, valueAt = (index) => index) => Array.from({ length: count }, (_, index) => valueAt(index));
const ALL = { rows: [0, 999], columns: [0, 999] };
const UNPLACED = fixture('netcdf/unplaced.nc');

/** A variable as the editor asks for it. */
async function view(path, variable, query = {}) {
  const engine = new Engine(new OpenFiles(folder));
  const files = { grids: [{ path, name: basename(path) }] };
  const outline = await engine.sliceOutline({ files, dataset: 0, variable, field: {}, ...query }, new Work());
  const ask = (method, more) => engine[method]({ files, ref: outline.ref, ...more }, new Work());
  const page = (area = ALL) => ask('slicePage', { area });
  return {
    outline,
    ask,
    page,
    texts: async (area) =>
      (await page(area)).cells.map((row) => row.map(({ text, isMissing }) => (isMissing ? null : text))),
    image: (more) => ask('sliceImage', { width: 500, height: 500, ...more }),
    async csv(format = 'csv') {
      const target = join(folder, 'slice.csv');
      await ask('exportSlice', { path: target, format });
      return readFileSync(target, 'utf8');
    },
  };
}

const hours = (values, more) => ({
  dimensions: ['time'],
  values,
  attributes: { units: 'hours since 2024-05-01', ...more },
});

describe('NetCDF', () => {
  test('any box of a chunked variable in a group, with any steps, has the values of its indices', async () => {
    const array = await (await open(UNPLACED)).array('model/cube', new Work());
    const spansOf = (size) => [span(0, size), span(size - 1), span(1, 3, 2), span(1, 2, 5), span(0, 3, 3)];
    const along = ({ start, count, step }) => range(count, (i) => start + i * step);
    for (const a of spansOf(7))
      for (const b of spansOf(11))
        for (const c of spansOf(13)) {
          const wanted = along(a).flatMap((i) => along(b).flatMap((j) => along(c).map((k) => (i * 11 + j) * 13 + k)));
          expect([...(await array.read([a, b, c], new Work())).values]).toEqual(wanted);
        }
  });

  test('any two dimensions make the table, either way round, and one may be used twice', async () => {
    const cube = await view(UNPLACED, 'model/cube', {
      arrangement: { rows: 'model/c', columns: 'model/a' },
      at: [0, 5, 0],
    });
    expect(await cube.texts()).toEqual(range(13, (k) => range(7, (i) => String((i * 11 + 5) * 13 + k))));
    expect(cube.outline.sliders.map(({ name }) => name)).toEqual(['model/b']);
    const square = await view(UNPLACED, 'covariance', { arrangement: { rows: 'n_2', columns: 'n' } });
    expect((await square.texts())[1]).toEqual(['1', '5', '9', '13']);
  });

  test('64-bit integers keep every digit, also beside the default fill and in a shuffled chunk', async () => {
    const serial = await view(UNPLACED, 'serial');
    expect((await serial.texts()).flat()).toEqual([String(2n ** 53n + 1n), String(-(2n ** 63n)), null, '7']);
    expect(await serial.csv()).toContain('1,-9223372036854775808\r\n');
    const hashes = await (await view(UNPLACED, 'hash')).texts();
    expect(hashes.flat()).toEqual(range(300, (i) => String(2n ** 64n - 1n - 2n * BigInt(i))));
  });

  test('an empty variable has its dimensions, and a compound says why it has no values', async () => {
    expect((await view(UNPLACED, 'nothing_yet')).outline.dimensions).toMatchObject([{ name: 'record', size: 0 }]);
    await expect(view(UNPLACED, 'pair')).rejects.toThrow(/unplaced\.nc, variable pair, uses .*compound/);
  });

  test('packing, fills and the valid range apply, and what the range hides is said', async () => {
    const attributes = { scale_factor: 0.01, add_offset: 100, _FillValue: { short: -1 }, valid_max: { short: 500 } };
    const path = netcdf({
      dimensions: { time: 4 },
      time: hours([0, 6, 12, 18]),
      level: { type: 'short', dimensions: ['time'], values: [123, -1, 501, 500], attributes },
    });
    const level = await view(path, 'level');
    expect((await level.texts()).flat()).toEqual(['101.23', null, null, '105']);
    const { rowHeadings, notes } = await level.page();
    expect(rowHeadings[1]).toBe('2024-05-01 06:00 UTC');
    expect(notes).toEqual([expect.stringMatching(/such as 501 beyond its valid_max of 500/)]);
  });

  test('bounds are dates in their coordinate’s calendar, and characters name the stations', async () => {
    const path = netcdf({
      dimensions: { time: 2, nv: 2, station: 2, letters: 4 },
      time: hours([12, 30 * 24 + 12], { calendar: '360_day', bounds: 'edges' }),
      edges: { dimensions: ['time', 'nv'], values: [0, 24, 30 * 24, 31 * 24] },
      id: {
        type: 'char',
        dimensions: ['station', 'letters'],
        values: 'Ulm\0Bonn',
        attributes: { cf_role: 'timeseries_id' },
      },
      flow: { dimensions: ['station', 'time'], values: [1, 2, 3, 4.5] },
    });
    expect((await (await view(path, 'edges')).texts())[1]).toEqual(['2024-06-01 00:00 UTC', '2024-06-02 00:00 UTC']);
    expect(await (await view(path, 'id')).texts()).toEqual([['Ulm'], ['Bonn']]);
    expect(await (await view(path, 'flow')).csv('excel-semicolon')).toBe(
      '\ufefftime \\ id;Ulm;Bonn\r\n2024-05-01T12:00:00Z;1;3\r\n2024-06-01T12:00:00Z;2;4,5\r\n',
    );
  });

  test('a slider reaches every index, where labels descend and where they repeat', async () => {
    const path = netcdf({
      dimensions: { p: 3, time: 3, a: 2, b: 2 },
      p: { dimensions: ['p'], values: [1000, 500, 850] },
      time: hours([0, 1, 1]),
      v: { dimensions: ['p', 'time', 'a', 'b'], values: range(36) },
    });
    const { outline, texts } = await view(path, 'v', { field: { labels: { p: 850, 'time index': 2 } } });
    expect(outline.sliders.map(({ name, indices }) => [name, ...indices])).toEqual([
      ['p', 1, 2, 0],
      ['time index', 0, 1, 2],
    ]);
    expect((await texts())[0][0]).toBe(String(2 * 12 + 2 * 4));
  });
});

describe('GRIB', () => {
  test('in every scanning mode a value stands under its own latitude and longitude, with north up', async () => {
    const path = fixture('grib/scanning-modes.grib2');
    const wanted = reference('grib/scanning-modes.grib2');
    for (const [message, { variable, field }] of inFileOrder(await open(path)).entries()) {
      const { values, latitudes, longitudes } = wanted[message];
      const shown = await view(path, variable.name, { field: { index: field } });
      const { rowHeadings, columnHeadings, cells } = await shown.page();
      const at = (cell) =>
        cells[rowHeadings.indexOf(String(latitudes[cell]))][columnHeadings.indexOf(String(longitudes[cell]))];
      expect(values.map((_, cell) => Number(at(cell).text))).toEqual(values);
      const { rows, columns } = await shown.image();
      expect(rows.isFlipped).toBe(Number(rowHeadings[0]) < Number(rowHeadings[1]));
      expect(columns.isFlipped).toBe(Number(columnHeadings[0]) > Number(columnHeadings[1]));
    }
  });

  const grid = { north: 50, west: 0, step: 1, columns: 3, rows: 2 };
  const field = (hour, hPa, more) =>
    grib2Message({ grid, hour, level: [100, 100 * hPa], values: range(6, (cell) => hPa + 10 * hour + cell), ...more });

  test('fields that the file lacks are empty and said so, and levels run upwards', async () => {
    const path = write(Buffer.concat([field(0, 500), field(0, 850), field(6, 850)]));
    const arrangement = { rows: 'isobaricInhPa', columns: 'step' };
    const section = await view(path, 't', { arrangement, at: [0, 0, 1, 1] });
    expect(await section.texts()).toEqual([
      ['504', null],
      ['854', '914'],
    ]);
    expect((await section.page()).notes).toEqual([expect.stringContaining('lacks some of these fields')]);
    expect((await section.image()).rows.isFlipped).toBe(false);
    const lacking = await view(path, 't', { at: [1, 0, 0, 0] });
    expect((await lacking.page()).notes).toEqual([expect.stringContaining('has no field of t with these labels')]);
    expect(await (await view(path, 'step')).texts()).toEqual([['0'], ['6']]);
    expect(await (await view(path, 'latitude')).texts()).toEqual([['50'], ['49']]);
  });

  test('fields with the same labels, and fields on another grid, can each be reached', async () => {
    const coarse = { grid: { ...grid, step: 2, columns: 2 }, values: [1, 2, 3, 4] };
    const path = write(Buffer.concat([field(0, 500), field(0, 500, { values: range(6) }), field(6, 500, coarse)]));
    expect((await (await view(path, 't', { at: [0, 1, 0, 0] })).texts())[1]).toEqual(['3', '4', '5']);
    const other = await view(path, 't', { at: [1, 0, 0, 0] });
    expect(await other.csv()).toBe('latitude \\ longitude,0,2\r\n50,1,2\r\n48,3,4\r\n');
  });

  test('codes are explained, and are neither coloured nor the minimum', async () => {
    const path = write(grib2Message({ grid, centre: 7, parameter: [0, 1, 39], values: [-50, -50, 0, 40, NaN, 100] }));
    const shown = await view(path, (await open(path)).variables[0].name);
    const { statistics, pixels, scale } = await shown.image();
    expect(statistics).toMatchObject({ minimum: 0, maximum: 100, missing: 1, codes: [{ value: -50, count: 2 }] });
    expect([...pixels].map((level) => level <= LEVELS)).toEqual([false, false, true, true, false, true]);
    expect(scale.range).toEqual([0, 100]);
    expect((await shown.page()).cells[0][0]).toMatchObject({ text: '-50', meaning: 'no precipitation' });
  });

  test('spectral coefficients say why they have no numbers', async () => {
    const path = fixture('grib/spectral.grib2');
    await expect(view(path, (await open(path)).variables[0].name)).rejects.toThrow('as spectral coefficients');
  });
});

describe('cost', () => {
  test('a long line keeps each peak at its own time, and breaks at a gap', async () => {
    const count = 700_000;
    const values = range(count, (i) => (i === 600_001 ? 99 : i === 17 ? -99 : i >= 1e5 && i < 2e5 ? NaN : i % 7));
    const path = netcdf({
      dimensions: { time: count },
      time: hours(range(count)),
      q: { type: 'float', dimensions: ['time'], values },
    });
    const { ask } = await view(path, 'q');
    const line = await ask('sliceLine', { width: 100 });
    expect(line.values.length).toBeLessThanOrEqual(200);
    const timeOf = (value) => formatTime(GREGORIAN, line.places[line.values.indexOf(value)]);
    expect([timeOf(99), timeOf(-99)]).toEqual(
      [600_001, 17].map((hour) => new Date(Date.UTC(2024, 4, 1, hour)).toISOString().replace('.000', '')),
    );
    expect(line.values.some(Number.isNaN)).toBe(true);
    expect(line.statistics).toMatchObject({ minimum: -99, maximum: 99, missing: 1e5, isOfAll: true });
    const zoomed = await ask('sliceLine', { width: 100, range: [600_000, 600_002] });
    expect([...zoomed.values]).toEqual([600_000 % 7, 99, 600_002 % 7]);
  });

  test('a large image reads a value for each pixel and says so, until all are asked for', async () => {
    let read = 0;
    const array = {
      quantity: { name: 'v', units: '', nature: 'scalar', meaning: {} },
      dimensions: ['a', 'b'].map((name) => ({ name, units: '', role: 'other', size: 2100 })),
      async read([rows, columns]) {
        const values = new Float64Array(rows.count * columns.count);
        read += values.length;
        if (rows.start === 0 && columns.step === 1) values[1] = 5;
        return { values, isSingle: new Uint8Array(values.length), notes: [] };
      },
    };
    const slice = new Slice(array, { rows: 0, columns: 1, at: [0, 0] });
    const size = { width: 300, height: 100 };
    expect((await imageOf(slice, size, new Work())).statistics).toMatchObject({ isOfAll: false, maximum: 0 });
    expect(read).toBe(300 * 100);
    const thorough = await imageOf(slice, { ...size, isThorough: true }, new Work());
    expect(thorough.statistics).toMatchObject({ isOfAll: true, maximum: 5, count: 2100 ** 2 });
  });

  test.each(Object.keys(HUGE_FILES))('the last page of a 5 GB file: %s', async (format) => {
    const path = HUGE_FILES[format](join(folder, `huge ${format}`));
    const { name, count } = (await open(path)).variables.at(-1);
    const { texts } = await view(path, name, { field: { index: count - 1 } });
    expect(await texts({ rows: [720, 720], columns: [1438, 1500] })).toEqual([['1438', '1439']]);
  });
});

describe('copies and exports', () => {
  test('text that a spreadsheet would run is made safe', async () => {
    const remark = await view(UNPLACED, 'remark');
    expect(await remark.csv()).toBe('n,remark\r\n0,\'=1+1\r\n1,Zürich\r\n2,"a,b"\r\n3,\r\n');
    expect(await remark.ask('copySlice', { area: { rows: [0, 0], columns: [0, 0] } })).toBe("'=1+1");
  });

  test('rows longer than a block are written whole, and are too many to copy', async () => {
    const length = 600_000;
    const path = netcdf({
      dimensions: { a: 2, b: length },
      v: { type: 'int', dimensions: ['a', 'b'], values: range(2 * length) },
    });
    const wide = await view(path, 'v');
    const wanted = [['a \\ b', ...range(length)], [0, ...range(length)], [1, ...range(length, (i) => length + i)], []];
    expect((await wide.csv()) === wanted.join('\r\n')).toBe(true);
    await expect(wide.ask('copySlice', { area: { rows: [0, 1], columns: [0, length - 1] } })).rejects.toThrow(
      '1,200,000 values are too many to copy; select at most 1,000,000',
    );
  });

  test('the input is never replaced, under any name', async () => {
    const path = netcdf({ dimensions: { a: 2 }, v: { dimensions: ['a'], values: [1, 2] } });
    const [before, link] = [readFileSync(path), join(folder, 'link.csv')];
    linkSync(path, link);
    await expect((await view(path, 'v')).ask('exportSlice', { path: link, format: 'csv' })).rejects.toThrow(
      'read from',
    );
    expect(readFileSync(link)).toEqual(before);
  });
});
