// Writes the sample workspace in media/sample: made-up weather on real geography.
import { mkdirSync, writeFileSync } from 'node:fs';
import { forecast } from './sample/forecast.mjs';
import { STATIONS, terrain } from './sample/geography.mjs';
import { ocean } from './sample/ocean.mjs';
import { storm, temperature } from './sample/storm.mjs';

const csv = (rows) => [Object.keys(rows[0]), ...rows.map(Object.values)].map((row) => `${row}\n`).join('');

/** Every sixth hour of the storm: the model's own air, with a bias for each station and some scatter. */
const observations = STATIONS.flatMap(({ id, name, latitude, longitude }, station) =>
  Array.from({ length: 12 }, (_, index) => {
    const [cell, hour] = [{ latitude, longitude, land: true }, 6 * (index + 1)];
    const error = Math.sin(2 * station) + 0.8 * Math.sin(2.4 * index + station);
    const temp = (temperature(cell, hour, terrain(cell)) - 273.15 + error).toFixed(1);
    const time = `${new Date(Date.UTC(2024, 4, 1, hour)).toISOString().slice(0, 16)}Z`;
    return { id, name, latitude, longitude, time, temp };
  }),
);

const FILES = {
  'airports.csv': csv(STATIONS.slice(0, 3)),
  'forecast.grib2': forecast,
  'made-up-storm.grib2': storm,
  'made-up-observations.csv': csv(observations),
  'ocean.nc': ocean,
  'stations.csv': csv(STATIONS),
};

const folder = new URL('../media/sample/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, content] of Object.entries(FILES)) writeFileSync(new URL(name, folder), content);
