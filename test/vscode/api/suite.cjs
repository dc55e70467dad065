// Runs inside an extension host whose workspace is the sample: desktop VS Code's, or code-server's.
const assert = require('node:assert/strict');
const vscode = require('vscode');

const inWorkspace = (name) => vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
/** A cell of the sample in the Atlantic. scripts/make-sample.mjs has the formula for its sea temperature. */
const AT_SEA = [{ latitude: 45, longitude: -10 }];
const SEA_TEMPERATURE = Math.round((291 - 0.45 * 9 + 0.6 * Math.sin(-10 / 2 + 45 / 1.5)) * 100) / 100;
const firstValue = ({ columns, rows }, name) => rows[0][columns.findIndex((column) => column.name === name)];

/** A file system that exists only in this process, as those of zip viewers and remote repositories do. */
function registerMemoryFiles(files) {
  const find = (uri) => files.get(uri.path) ?? assert.fail(vscode.FileSystemError.FileNotFound(uri));
  const { File, Directory } = vscode.FileType;
  const entriesOf = (uri) => {
    const folder = uri.path.replace(/\/?$/, '/');
    const parts = [...files.keys()]
      .filter((path) => path.startsWith(folder))
      .map((path) => path.slice(folder.length).split('/'));
    return [...new Map(parts.map(([name, below]) => [name, below ? Directory : File]))];
  };
  return vscode.workspace.registerFileSystemProvider('memory', {
    onDidChangeFile: new vscode.EventEmitter().event,
    watch: () => new vscode.Disposable(() => {}),
    stat: (uri) =>
      entriesOf(uri).length > 0
        ? { type: Directory, ctime: 0, mtime: 0, size: 0 }
        : { type: File, ctime: 0, mtime: 0, size: find(uri).length },
    readDirectory: entriesOf,
    createDirectory: () => {},
    delete: (uri) => void files.delete(uri.path),
    readFile: find,
    writeFile: (uri, bytes) => void files.set(uri.path, bytes),
    rename: (from, to) => void (files.set(to.path, find(from)), files.delete(from.path)),
  });
}

const TESTS = {
  async 'open shows the grid editor'(api) {
    await api.open(inWorkspace('ocean.nc'));
    assert.equal(vscode.window.tabGroups.activeTabGroup.activeTab.input.viewType, 'gridpick.grid');
  },

  async 'pick gives a typed table'(api) {
    const options = { select: ['time=2024-05-01'], variables: null, missing: null };
    const table = await api.pick({ grids: [inWorkspace('ocean.nc')], stations: AT_SEA, ...options });
    assert.deepEqual(
      [table.rows.length, firstValue(table, 'sst'), table.columns.at(-1), table.isComplete],
      [1, SEA_TEMPERATURE, { name: 'sst', units: 'K' }, true],
    );
  },

  async 'pick takes a station file and options'(api) {
    const table = await api.pick({
      grids: [inWorkspace('forecast.grib2')],
      stations: inWorkspace('stations.csv'),
      variables: ['t2m'],
      k: 2,
    });
    assert.deepEqual([table.rows.length, firstValue(table, 'point_id')], [7 * 9 * 2, '03772']);
  },

  async 'pick takes periods and layouts, and checks their types and names'(api) {
    const request = { grids: [inWorkspace('forecast.grib2')], stations: AT_SEA, variables: ['t2m'], every: '1mo' };
    const table = await api.pick({ ...request, aggregate: ['max'], layout: 'stations', timeZone: 'Asia/Tokyo' });
    assert.deepEqual(
      [table.columns.map(({ name }) => name), table.rows.length, table.warnings[0]],
      [['status', 'period', 'point_0'], 1, 'There is no option "timeZone"; it was ignored.'],
    );
    await assert.rejects(api.pick({ ...request, aggregate: 'max' }), /aggregate takes an array of strings/);
    await assert.rejects(api.pick({ ...request, restart: 'never' }), /--restart has no meaning without --deaccumulate/);
  },

  async 'pick rejects bad input with its message, and can be cancelled'(api) {
    const request = { grids: [inWorkspace('ocean.nc')], stations: AT_SEA };
    await assert.rejects(api.pick({ ...request, variables: ['wind'] }), /There is no variable "wind" in ocean\.nc/);
    const source = new vscode.CancellationTokenSource();
    const picking = api.pick(request, source.token);
    source.cancel();
    await assert.rejects(picking, /Cancelled/);
  },

  async 'a virtual file system is read and written'(api) {
    const files = new Map([
      ['/sea.nc', await vscode.workspace.fs.readFile(inWorkspace('ocean.nc'))],
      ['/s.csv', Buffer.from('lat,lon\n45,-10')],
    ]);
    const registration = registerMemoryFiles(files);
    for (const grid of ['memory:/sea.nc', 'memory:/']) {
      assert.equal(
        firstValue(
          await api.pick({ grids: [vscode.Uri.parse(grid)], stations: vscode.Uri.parse('memory:/s.csv') }),
          'sst',
        ),
        SEA_TEMPERATURE,
      );
    }
    await vscode.commands.executeCommand('gridpick.pickSample');
    await vscode.commands.executeCommand('gridpick.exportCsv', vscode.Uri.parse('memory:/out.csv'));
    assert.equal(Buffer.from(files.get('/out.csv')).toString().split('\r\n').length, 1 + 7 * 9 + 1);
    registration.dispose();
  },

  async 'a Zarr store is read from a virtual file system'(api) {
    const files = new Map([['/a.zarr/.zgroup', Buffer.from('{"zarr_format":2}')]]);
    for (const [name, dimensions, units, values] of [
      ['lat', ['lat'], 'degrees_north', [44, 45]],
      ['lon', ['lon'], 'degrees_east', [-10, -9]],
      ['tas', ['lat', 'lon'], 'K', [1, 2, 3, 4]],
    ]) {
      const shape = dimensions.map(() => 2);
      const array = {
        zarr_format: 2,
        shape,
        chunks: shape,
        dtype: '|i1',
        compressor: null,
        fill_value: null,
        order: 'C',
      };
      files.set(`/a.zarr/${name}/.zarray`, Buffer.from(JSON.stringify(array)));
      files.set(`/a.zarr/${name}/.zattrs`, Buffer.from(JSON.stringify({ _ARRAY_DIMENSIONS: dimensions, units })));
      files.set(`/a.zarr/${name}/${shape.map(() => 0).join('.')}`, Buffer.from(values));
    }
    const registration = registerMemoryFiles(files);
    assert.equal(
      firstValue(await api.pick({ grids: [vscode.Uri.parse('memory:/a.zarr')], stations: AT_SEA }), 'tas'),
      3,
    );
    registration.dispose();
  },

  async 'picks work after Clear Cache'(api) {
    await vscode.commands.executeCommand('gridpick.clearCache');
    assert.equal(
      firstValue(await api.pick({ grids: [inWorkspace('ocean.nc')], stations: AT_SEA }), 'sst'),
      SEA_TEMPERATURE,
    );
  },
};

exports.run = async () => {
  const extension = vscode.extensions.getExtension('gridpick.gridpick');
  assert.equal(extension.isActive, false, 'it must not activate before it is needed');
  const api = await extension.activate();
  for (const [name, test] of Object.entries(TESTS)) {
    await test(api);
    console.log(`ok ${name}`);
  }
  return Object.keys(TESTS).length;
};
