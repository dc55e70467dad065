// A session in release 0.1.0, by the controls that it had, which leaves a choice other than the default in all that it stores.
import { call, uriOf } from './apiCalls.mjs';
import { exported, placeOfMap } from './views.mjs';

export const SETTINGS = { 'gridpick.export.format': 'excel-semicolon', 'gridpick.results.maxMegabytes': 1 };

/** Gives what the views showed and exported. */
export async function useRelease(code, folder) {
  const role = (kind, name) => code.view.getByRole(kind, { name, exact: typeof name === 'string' }).first();
  const act = async (action) => (await action, await code.settled());
  const click = (kind, name) => act(role(kind, name).click());
  const select = (label, text) => act(code.select(label, text));
  const type = (label, text) => act(code.type(label, text));
  const showing = async (name, ...command) => {
    await call(code, folder, command);
    await code.page.locator('.tab.active', { hasText: name }).waitFor();
    await act(code.view.getByRole('heading', { name }).first().waitFor());
  };
  const open = (name) => showing(name, 'open', uriOf(folder, name));
  const pick = async (grid, answers) => {
    await code.contextMenu(grid, 'Pick Points');
    await act(code.answer(answers));
  };
  const zoomAndPan = async () => {
    for (const key of ['+', '+', 'ArrowRight', 'ArrowUp']) await act(role('application', /^Map/).press(key));
  };
  const seen = { places: {}, exports: {} };

  await open('upper.grib2');
  await click('option', /^dpt/);
  await click('button', 'Next step');
  await act(role('slider', 'isobaricInhPa').fill('1'));
  await act(role('textbox', /^Filter/).fill(':(?:DPT|RH):850'));
  await type('Latitude and longitude', '45, 5');
  await type('Latitude and longitude', '48, 12');
  await type('Name of station 2', 'München');
  await type('Low end', '230');
  await type('High end', '270');
  await select('Colour map', 'inferno');
  for (const name of ['Grid', 'Dimensions', 'Coordinates', 'Attributes of the variable', 'Global attributes'])
    await click('heading', name);
  await zoomAndPan();
  seen.places['upper.grib2'] = await placeOfMap(code);

  await click('button', 'Pick at these');
  await act(code.answer({ variables: [] }));
  await click('button', 'More options');
  await select('Statistic of the k nearest cells', 'max');
  await click('button', 'Fewer options');
  await click('tab', 'Time series');
  await select('Variables to draw', 'dpt');
  await select('isobaricInhPa', '850 hPa');
  await click('gridcell', 'München');
  await click('tab', 'Sounding');
  await select('Variables to draw', 't');
  const time = code.view.locator('.plots .labelled').getByRole('combobox').first();
  await time.click();
  await act(time.getByRole('option').last().click());
  seen.exports['upper.grib2'] = await exported(code, folder);

  await open('shuffled.f000');
  await click('option', /:DPT:1000 mb/);
  for (const name of ['Variables', 'Inventory']) await click('heading', name);

  await open('download.nc');
  await select('File in the archive', 'global.nc');

  for (const name of ['lambert.grib2', 'projected.nc', 'curvilinear.nc']) {
    await open(name);
    await zoomAndPan();
    seen.places[name] = await placeOfMap(code);
  }

  await open('mesh.grib2');
  await role('button', 'Choose coordinates file').click();
  await code.choose('Coordinates for mesh.grib2', 'mesh_CLAT.grib2');
  await type('Latitude and longitude', '51, 12');
  await zoomAndPan();
  seen.places['mesh.grib2'] = await placeOfMap(code);
  await click('button', 'Pick at these');
  await act(code.answer({ method: 'weighted' }));
  await click('button', 'More options');
  await click('checkbox', 'A row for each neighbour');
  await click('tab', 'Table only');
  seen.exports['mesh.grib2'] = await exported(code, folder);

  await code.command('Gridpick: Open the Sample Forecast');
  await act(role('heading', /forecast\.grib2$/).waitFor());
  await code.command('Gridpick: Pick from the Sample');
  await act(role('grid', /./).waitFor());

  const column = (name) => code.choices.filter({ has: code.page.getByText(name, { exact: true }) });
  const pickAtUnclear = async (grid, stations, [latitude, longitude], answers) => {
    await code.contextMenu(grid, 'Pick Points');
    await code.choose('the stations', stations);
    await code.prompt('the columns');
    await column(latitude).click();
    await code.page.getByPlaceholder('Which column holds the longitude?').waitFor();
    await column(longitude).click();
    await act(code.answer(answers));
  };
  await pickAtUnclear('sea.nc', 'bare.csv', ['column3', 'column2'], { method: 'bilinear' });
  await code.closeEditor();

  await pickAtUnclear('ground.grib2', 'polish.csv', ['a', 'b'], {
    variables: ['t2m', 'u10', 'v10'],
    method: 'weighted',
  });
  await click('button', 'More options');
  await type('Encoding of the station file', 'windows-1250');
  await type('k, the number', '3');
  await select('Units', '°C, m/s, hPa, mm');
  await type('Values of step', '6..12');
  await type('Search the inventory', 'above ground');
  await type('Stored values that mean no data', '-999, 15');
  await type('Maximum distance', '300');
  await select('Surface', 'land');
  await click('checkbox', /^Wind/);
  await select('Column of elevations', 'wys');
  await select('Export format', 'GeoJSON');
  await click('tab', 'Map');
  await select('Variable on the map', 'v10');
  await click('button', 'Next step');
  await select('Colour of the stations', 'Colour by neighbours’ max');
  await type('Low end', '-7');
  await type('High end', '9');
  await select('Colour map', 'cividis');
  await act(role('textbox', /^Filter the rows/).fill('Ł'));
  for (let clicks = 0; clicks < 2; clicks++) await click('button', /^t2m \(/);
  await click('gridcell', 'Łeba');
  await click('button', 'Show its cells');
  await click('checkbox', 'All columns');
  seen.exports['ground.grib2'] = await exported(code, folder);
  seen.exports['ground.grib2 as GeoJSON'] = await exported(code, folder, 'gridpick.exportGeoJson');

  // The last pick has no view open, and the tab in front is no pick, which would become the last.
  await pick('shuffled.f000', { stations: 'sites.csv', variables: ['dpt'], method: 'weighted' });
  await type('k, the number', '2');
  await select('Units', '°F, mph, inHg, in');
  await select('Layout', 'long');
  seen.exports['the last pick'] = await exported(code, folder);
  await code.closeEditor();
  await open('upper.grib2');
  return seen;
}
