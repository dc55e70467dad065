import { Engine } from '../../src/engine/engine';
import { OpenFiles } from '../../src/engine/openFiles';
import { Work } from '../../src/io/work';
import { unpack } from '../../src/views/plot/packedSounding';
import { folder } from './support.mjs';

const filesOf = (path) => ({ grids: [{ path, name: 'grid' }] });

/** The plot of a pick at some positions, as the results view asks for it. */
export async function plotted(path, positions, options, query) {
  const engine = new Engine(new OpenFiles(folder));
  const content = ['name,lat,lon', ...positions.map((position, i) => `s${i},${position}`)].join('\n');
  const request = { ...filesOf(path), stations: { name: 'sites.csv', content }, options };
  await engine.pick({ id: 1, request, mostBytes: Infinity }, new Work());
  return engine.plot({ id: 1, query: { kind: 'series', points: 'all', labels: {}, ...query } }, new Work());
}

export async function sounded(path, positions, options, query) {
  const plot = await plotted(path, positions, options, { kind: 'sounding', ...query });
  return { ...plot, soundings: plot.skewT?.soundings.map(unpack) };
}

/** Asks as one editor's page does, for one station. */
export function editorOn(path, [latitude, longitude]) {
  const engine = new Engine(new OpenFiles(folder));
  const shared = { files: filesOf(path), stations: [{ name: 'here', latitude, longitude }], units: 'stored', page: 1 };
  return (variable, field, more) =>
    engine.pointPlot({ ...shared, ref: { dataset: 0, variable, field }, ...more }, new Work());
}
