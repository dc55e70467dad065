import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { withFlags } from '../../src/options/remedy';
import { parseAngle, parsePosition } from '../../src/stations/angle';
import { readStations } from '../../src/stations/read';
import { fixture, inFlags } from './support.mjs';

const read = (content, options) => readStations('s.csv', Buffer.from(content), options);
const rowsOf = ({ latitudes, longitudes, columns }) =>
  Array.from(latitudes, (latitude, row) => [...columns.map(({ at }) => at(row)), latitude, longitudes[row]]);

const CLEAN = 'id,name,lat,lon\n007,Zürich,47.378,8.566\n12,Salt Lake,40.76,-111.88\n';
const WANTED = [
  ['007', 'Zürich', 47.378, 8.566],
  ['12', 'Salt Lake', 40.76, -111.88],
];
const point = (id, name, latitude, longitude) => ({
  type: 'Feature',
  properties: { id, name },
  geometry: { type: 'Point', coordinates: [longitude, latitude, 5] },
});

test.each(
  Object.entries({
    clean: CLEAN,
    'a byte-order mark': `\ufeff${CLEAN}`,
    'UTF-16 with a mark': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    'UTF-16 without one': Buffer.from(CLEAN, 'utf16le').swap16(),
    'Windows line ends': CLEAN.replaceAll('\n', '\r\n'),
    'old Mac line ends, none at the end': CLEAN.trim().replaceAll('\n', '\r'),
    'semicolons and decimal commas': CLEAN.replaceAll(',', ';').replaceAll('.', ','),
    'quoted decimal commas': CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
    tabs: CLEAN.replaceAll(',', '\t'),
    pipes: CLEAN.replaceAll(',', ' | '),
    spaces: 'id   name  lat lon\n007  Zürich \t 47.378  8.566 \n 12 "Salt Lake" 40.76 -111.88',
    'a sep= line': `sep=;\n${CLEAN.replaceAll(',', ';')}`,
    'a title and comments': `Stations, with lat, lon\n# lat, lon\n\n${CLEAN}# the end\n`,
    'a header that is a comment': `# ${CLEAN}`,
    'empty rows and columns': `,,,,\n${CLEAN.replaceAll('\n', ',\n,,,,\n')}`,
    'other headings': CLEAN.replace('lat,lon', 'Latitude (deg),LONG_DD'),
    'x and y': 'id,X,name,Y\n007,8.566,Zürich,47.378\n12,-111.88,Salt Lake,40.76',
    'letters and minutes': 'id,name,lat,lng\n007,Zürich,47.378N,E 8.566\n12,Salt Lake,40°45\'36"N,111.88 W',
    'a minus behind the number': CLEAN.replace('-111.88', '111.88-'),
    'a row of units': CLEAN.replace('\n', '\n,,degrees_north,degrees_east\n'),
    'a row of dashes': CLEAN.replace('\n', '\n-,-,-,-\n'),
    'a row of units and dashes': CLEAN.replace('\n', '\n[-],—,deg,[-]\n'),
    'a row of dashes and other units': CLEAN.replace('\n', '\n-,m,--,--\n'),
    'rules above and below': `${CLEAN.replaceAll(',', ' | ').replace('\n', '\n----+-----+---+---\n')}=========\n`,
    'full-width digits':
      'id,name,ｌａｔ,ｌｏｎ\n007,Zürich,４７．３７８,＋８。５６６\n12,Salt Lake,４０°４５′３６″Ｎ,－１１１．８８',
    'full-width commas and spaces': CLEAN.replaceAll(',', '，\u3000').replace('-', 'ー'),
    'Arabic and Persian digits': CLEAN.replace('47.378', '٤٧٫٣٧٨').replace('8.566', '۸.۵۶۶'),
    'a Unicode minus': CLEAN.replace('-', '−'),
    'a column of points': 'id,name,WKT\n007,Zürich,POINT(8.566 47.378)\n12,Salt Lake,Point Z (-111.88 40.76 1288)',
    GeoJSON: JSON.stringify({ type: 'FeatureCollection', features: WANTED.map((row) => point(...row)) }),
  }),
)('a file with %s', async (_form, content) => {
  const stations = await read(content);
  expect(rowsOf(stations)).toEqual(WANTED);
  expect([stations.columns.map(({ name }) => name), stations.cautions]).toEqual([['id', 'name'], []]);
});

test('a workbook is read from its first sheet with positions', async () => {
  const stations = await read(readFileSync(fixture('stations.xlsx')));
  expect(rowsOf(stations)).toEqual([...WANTED, ['13', 'Lost', NaN, NaN]]);
  expect(stations.problems).toEqual([{ line: 6, message: 'the latitude is empty' }]);
});

test('a code page is assumed aloud, and can be named', async () => {
  const bytes = Buffer.from('name,lat,lon\n\x8aibenik \x80,43.7,15.9\nPlze\xf2,49.7,13.4', 'latin1');
  const assumed = await read(bytes);
  expect([assumed.columns[0].at(0), assumed.cautions.map(withFlags)]).toEqual([
    'Šibenik €',
    [expect.stringMatching(/read as Windows-1252 \(line 2 has "Šibenik €"\).*--encoding/)],
  ]);
  expect((await read(bytes, { encoding: 'windows-1250' })).columns[0].at(1)).toBe('Plzeň');
});

describe('a bad row is kept, with its line', () => {
  test.each([
    ['a,95,10', 'the latitude 95 is beyond ±90'],
    ['a,45,', 'the longitude is empty'],
    ['a,45W,10', '"45W" is not a latitude'],
    ['a,45.5²,10', '"45.5²" is not a latitude'],
    ['-,-,-', '"-" is not a latitude'],
    ['a,0x10,10', '"0x10" is not a latitude'],
    ['Portland, 12,45,10', 'it has 4 cells where the header has 3'],
  ])('%s', async (row, message) => {
    const stations = await read(`name,lat,lon\n"two\nlines",1,2\n\n${row}\n#3,3,4`);
    expect([...stations.latitudes]).toEqual([1, NaN, 3]);
    expect(stations.problems).toEqual([{ line: 5, message: expect.stringContaining(message) }]);
  });
});

test.each(['Lost', 'KM', 'm', 'Degerfors', '(unknown)'])(
  'a first station %s without a position is kept',
  async (name) => {
    for (const above of ['', '-,deg,deg,m\n'])
      expect(await read(`name,lat,lon,elev\n${above}${name},-,-,-\nb,1,2,3`)).toMatchObject({
        count: 2,
        invalidCount: 1,
      });
  },
);

test.each([
  ['-,deg,deg,ft\n-,-,-,-', 'ft', 0],
  ['-,-,-,-\n-,deg,deg,ft\n---,---,---,---', 'ft', 0],
  ['-,-,-,FT\n-,-,-,', 'FT', 0],
  ['(name),-,-,(ft)', '(ft)', 0],
  ['-,deg,deg,ft\n-,-,-,m', 'ft', 1],
])('the units under a header are those of one row: %j', async (rows, units, invalidCount) => {
  const stations = await read(`id,lat,lon,elev\n${rows}\nA,50,5,3000`);
  expect([stations.columns[1].units, stations.count]).toEqual([units, 1 + invalidCount]);
});

test('a stray quote does not swallow the stations after it', async () => {
  const stations = await read('name,lat,lon\n"Big Bend,1,2\nb,3,4\n"c",5,6');
  expect([[...stations.latitudes], stations.cautions.map(withFlags)]).toEqual([
    [1, 3, 5],
    [expect.stringContaining('line 2')],
  ]);
});

test.each(['Lat (N),Lon (W)', 'lat,lon\ndegN,degW', 'lat,lon\ndegrees_north,degrees_west'])(
  '%j counts westward, and is heeded aloud',
  async (head) => {
    const stations = await read(`${head}\n40.76,111.88`);
    expect([rowsOf(stations), stations.cautions.length]).toEqual([[[40.76, -111.88]], 1]);
  },
);

test.each([
  ['lat,Lon (W)\n40.76,111.88\n48.86,-2.35', /"Lon \(W\)".*both signs/],
  ['lat,NS,lon,EW\n40.76,N,111.88,W\n48.86,N,2.35,E', /"EW" says west/],
  ['Latitude,LatitudeRef,Longitude\n33.9,South,18.4', /"LatitudeRef" says south/],
  ['lat_deg,lat_min,lon\n40,45.6,-111.88', /"lat_min" was not added/],
  ['lat,Lon (W)\n40.76,-111.88', undefined],
  ['lat,NS,lon,EW\n40.76,N,-111.88,W\n48.86,N,2.35,E', undefined],
  ...['lat,dir,lon,dir', 'lat,,lon,', 'lat,NorS,lon,EorW'].map((header) => [`${header}\n47,N,8,W`, /says west/]),
  ['lat,lon,NorS,EorW\n47,8,S,E', /"NorS" says south/],
  ['LATDEG,LON,LATHEM\n47,8,S', /"LATHEM" says south/],
  ['LATDEG,LATMIN,LON\n47,30,8', /"LATMIN" was not added/],
  ['lat,lon,name,hemisphere\n47,8,a,Western', /"hemisphere" says west/],
  ['lat,lon,name\n47,8,West\n48,9,Centre', undefined],
  ['lat,lon,height\n47,8,30', undefined],
  ['lat,lon,road_dir\n40.76,11.88,W', undefined],
  ['lat,lat_min,lat_max,lon\n40.76,40,41,-111.88', undefined],
  ['lat,lat_min,lat_max,lon\n40,39,41,-111', undefined],
])('a sign or minutes outside the position are pointed out: %j', async (text, caution) => {
  const { cautions } = await read(text);
  expect(cautions.map(({ message }) => message)).toEqual(caution ? [expect.stringMatching(caution)] : []);
});

test('minutes after both positions are pointed out under any heading', async () => {
  const { cautions } = await read('lat,,lon,\n47,30.5,8,15');
  expect(cautions.map(({ message }) => /"(\w+)" was not added/.exec(message)?.[1])).toEqual(['column2', 'column4']);
});

test.each([
  ['', /is empty/],
  ['lat,lon\n', /a header but no stations/],
  ['name,north,lon\na,1,2', /line 1, has no latitude column among "name", "north", "lon".*--lat-column/],
  ['lat,LAT,lon\n1,1,2', /several latitude columns/],
  ['a,40.76,-111.88\nb,41,-112', /has no header/],
  ['lat,lon\n-111.88,40.76\n-122.3,47.6\n-80.2,25.8', /"lat" and "lon" look swapped \(line 2/],
  ['x,y\n425000,4512000', /look like projected metres/],
  ['\0\x01\x02\x03\0\0\x07\x09', /not a text file/],
  ['{"type": "FeatureCollection", "features": [}', /not valid JSON/],
])('%j is refused with its cause', async (content, message) => {
  await expect(read(content).catch(inFlags)).rejects.toThrow(message);
});

test('columns can be chosen by name or by number, with or without a header', async () => {
  expect(rowsOf(await read('a,north,east\nx,1,2', { latitudeColumn: 'North', longitudeColumn: 'east' }))).toEqual([
    ['x', 1, 2],
  ]);
  const byNumber = { latitudeColumn: '3', longitudeColumn: '2' };
  expect(rowsOf(await read('a,east,north\nx,2,1', byNumber))).toEqual([['x', 1, 2]]);
  expect(rowsOf(await read('x,2,1\ny,4,3', byNumber))).toEqual([
    ['x', 1, 2],
    ['y', 3, 4],
  ]);
});

test.each([
  ["-0°30'", -0.5],
  ['40 45 36 S', -40.76],
  ['40:45:36', 40.76],
  ['40º45,6′N', 40.76],
  ['4.076e1', 40.76],
  ["40°75'", NaN],
  ['-40N', NaN],
  ['1.2.3', NaN],
])('the latitude %s', (text, degrees) => {
  expect(parseAngle(text, 'latitude')).toBe(degrees);
});

test.each([
  ['40.76, -111.88', [40.76, -111.88]],
  ['40.76,-111.88', [40.76, -111.88]],
  ['40,76 -111,88', [40.76, -111.88]],
  ['40.76 N 111.88 W', [40.76, -111.88]],
  ['４０．７６，－１１１．８８', [40.76, -111.88]],
  ['40 45 11', undefined],
  ['Paris', undefined],
])('the typed position %s', (text, position) => {
  expect(parsePosition(text)).toEqual(position);
});
