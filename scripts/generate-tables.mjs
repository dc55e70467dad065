// Writes src/grib/tables/*.json from the Debian packages libeccodes-data (names, units), gdal-data (abbreviations)
// and gdal-bin (NCEP's tables of edition 1).
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { grib1Message } from './lib/writeGrib.mjs';

const ECCODES = process.env.ECCODES_DEFINITION_PATH ?? '/usr/share/eccodes/definitions';
const GDAL = process.env.GDAL_DATA ?? '/usr/share/gdal';
const CENTRES = {
  kwbc: 7,
  rjtd: 34,
  sbsj: 46,
  egrr: 74,
  edzw: 78,
  cnmc: 80,
  eswi: 82,
  lfpw: 85,
  efkl: 86,
  ekmi: 94,
  ecmf: 98,
  eidb: 233,
};
/** These go in the table that is always loaded. */
const COMMON = ['wmo', 7, 8, 54, 161];
const IMPLIED = new Set(['is_chemical', 'is_aerosol', 'localTablesVersion']);

/** Maps each concept's conditions, as text, to its value. */
function readConcepts(path) {
  if (!existsSync(path)) return new Map();
  const text = readFileSync(path, 'utf8').replace(/^\s*#.*$/gm, '');
  return new Map(
    [...text.matchAll(/['"](.*)['"]\s*=\s*\{([^}]*)\}/g)].map(([, value, when]) => [when.replace(/\s/g, ''), value]),
  );
}

/** The parameter's key and its conditions in our own terms, or nothing if it depends on a key that we do not read. */
function translate(edition, text) {
  const keys = Object.fromEntries(
    text
      .split(';')
      .filter(Boolean)
      .map((pair) => pair.split('=')),
  );
  const take = (name) => {
    const value = keys[name];
    delete keys[name];
    return value === undefined || value === 'missing()' ? undefined : Number(value);
  };
  const scaled = (surface) => {
    const [value, scale] = [take(`scaledValueOf${surface}FixedSurface`), take(`scaleFactorOf${surface}FixedSurface`)];
    return value === undefined ? undefined : value / 10 ** (scale ?? 0);
  };
  const numbers =
    edition === 1 ? ['table2Version', 'indicatorOfParameter'] : ['discipline', 'parameterCategory', 'parameterNumber'];
  const key = numbers.map(take).join('.');
  const when =
    edition === 1
      ? {
          surface: take('indicatorOfTypeOfLevel'),
          level: take('level') ?? take('topLevel'),
          secondLevel: take('bottomLevel'),
          statistic: take('timeRangeIndicator'),
        }
      : {
          surface: take('typeOfFirstFixedSurface'),
          level: scaled('First'),
          secondSurface: take('typeOfSecondFixedSurface'),
          secondLevel: scaled('Second'),
          statistic: take('typeOfStatisticalProcessing'),
          process: take('typeOfGeneratingProcess'),
          constituent: take('constituentType') ?? take('aerosolType'),
          window: take('indicatorOfUnitForTimeRange') === 1 ? take('lengthOfTimeRange') : undefined,
        };
  return Object.keys(keys).every((name) => IMPLIED.has(name))
    ? { key, when: JSON.parse(JSON.stringify(when)) }
    : undefined;
}

/** Rows are [name, long name, units, conditions]. `names` are xarray's; `shortNames` are the centre's own, a second choice. */
function addConcepts(table, edition, folder) {
  for (const ending of ['.legacy.def', '.def']) {
    const [cfNames, shortNames, longNames, units] = ['cfVarName', 'shortName', 'name', 'units'].map((file) =>
      readConcepts(`${folder}/${file}${ending}`),
    );
    for (const [text, shortName] of shortNames) {
      const concept = translate(edition, text);
      const name = cfNames.get(text) ?? shortName;
      if (!concept || !/^\w[\w.-]*$/.test(name)) continue;
      const row = [name, longNames.get(text) ?? name, (units.get(text) ?? '').replace(/^~$/, ''), concept.when];
      const rows = ((cfNames.has(text) ? table.names : table.shortNames)[concept.key] ??= []);
      const twin = rows.findIndex((other) => JSON.stringify(other[3]) === JSON.stringify(concept.when));
      if (twin >= 0) rows.splice(twin, 1);
      rows.push(row);
    }
  }
}

function readCsv(name) {
  const lines = readFileSync(`${GDAL}/${name}`, 'utf8').trim().split(/\r?\n/).slice(1);
  return lines.map((line) =>
    [...line.matchAll(/(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g)].map((cell) => cell[1] ?? cell[2]),
  );
}

const tables = {};
const tableOf = (centre) => (tables[centre] ??= { names: {}, shortNames: {}, abbreviations: {} });

for (const edition of [1, 2]) {
  addConcepts(tableOf('wmo'), edition, `${ECCODES}/grib${edition}`);
  for (const [folder, centre] of Object.entries(CENTRES)) {
    addConcepts(tableOf(centre), edition, `${ECCODES}/grib${edition}/localConcepts/${folder}`);
  }
}

function addAbbreviation(centre, key, [abbreviation, longName, units]) {
  if (/^(Reserved|Missing|#)/.test(longName)) return;
  tableOf(centre).abbreviations[key] = [abbreviation, longName, units.replace(/^-$/, '')];
}
for (const file of readdirSync(GDAL).sort()) {
  const [, discipline, category] = /^grib2_table_4_2_(\d+)_(\d+)\.csv$/.exec(file) ?? [];
  if (discipline)
    for (const [number, ...row] of readCsv(file)) addAbbreviation('wmo', `${discipline}.${category}.${number}`, row);
}
for (const [name, centre] of Object.entries({ NCEP: 7, NDFD: 8, Canada: 54, MRMS: 161 })) {
  for (const row of readCsv(`grib2_table_4_2_local_${name}.csv`))
    addAbbreviation(centre, row.slice(0, 3).join('.'), row.slice(3));
}

// GRIB1 has no abbreviations here, so its parameters take those of their GRIB2 namesakes.
const abbreviationOfName = {};
for (const [key, rows] of Object.entries(tables.wmo.names)) {
  for (const [name] of rows) abbreviationOfName[name] ??= tables.wmo.abbreviations[key]?.[0] || undefined;
}

function write(name, content) {
  const lines = JSON.stringify(content).replace(/"\d[\d.]*":(?!\{)/g, '\n$&');
  writeFileSync(new URL(`../src/grib/tables/${name}.json`, import.meta.url), `${lines}\n`);
}
const some = (keep) =>
  Object.fromEntries(Object.entries(tables).filter(([centre]) => keep(COMMON.map(String).includes(centre))));
write('common', { centres: some((isCommon) => isCommon), abbreviationOfName });
write('local', { centres: some((isCommon) => !isCommon) });

/** GDAL has these tables only in its code, so it is asked about a message of every parameter. */
function ncepTable(table, subCentre = 0) {
  const path = join(tmpdir(), `gridpick-table-${process.pid}.grib`);
  const messages = Array.from({ length: 254 }, (_, i) => grib1Message({ parameter: [table, i + 1], subCentre }));
  writeFileSync(path, Buffer.concat(messages));
  const words = ['-json', '--config', 'GRIB_NORMALIZE_UNITS', 'NO', path];
  const { bands } = JSON.parse(execFileSync('gdalinfo', words, { stdio: ['ignore', 'pipe', 'ignore'] }));
  rmSync(path);
  const rows = bands.map(({ metadata: { '': band } }, i) => [
    i + 1,
    [band.GRIB_ELEMENT, band.GRIB_COMMENT.replace(/ \[.*$/, ''), band.GRIB_UNIT.slice(1, -1).replace(/^-$/, '')],
  ]);
  // NCEP's own parameters start at 128.
  return Object.fromEntries(rows.filter(([number, [name]]) => number >= 128 && !/^var\d/.test(name)));
}
write('ncepEdition1', {
  ...Object.fromEntries([2, 128, 129, 130, 131, 133, 140, 141].map((table) => [table, ncepTable(table)])),
  reanalysis: ncepTable(2, 1),
});

/** Common code table C-14, without the formula that ends most rows. */
function constituents() {
  const versions = readdirSync(`${ECCODES}/grib2/tables`).filter((name) => /^\d+$/.test(name));
  const text = readFileSync(`${ECCODES}/grib2/tables/${Math.max(...versions)}/4.230.table`, 'utf8');
  const rows = [...text.matchAll(/^(\d+) \d+ (.+?)\s*$/gm)].filter(([, , name]) => !/^(Reserved|Missing)/.test(name));
  const FORMULA = / (?:[A-Z][a-z]?|(?!\(PM\))[A-Z([]\S*[A-Z\d*+-]\S*)$/;
  return Object.fromEntries(rows.map(([, code, name]) => [code, name.replace(FORMULA, '').replaceAll(':', '')]));
}
write('constituents', constituents());
