// Writes src/grids/projections/epsg.json from PROJ's database. It needs pyproj (Debian's python3-pyproj).
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import proj4 from 'proj4';
import { ROOT } from './lib/tools.mjs';

const TOLERANCE_METRES = 1;

/** A system is kept only where proj4 gives PROJ's answers across its area, in both directions. */
function isReproduced({ definition, points }) {
  try {
    const converter = proj4(definition);
    const { to_meter: metres = 1, axis } = new proj4.Proj(definition);
    if (axis !== 'enu' && axis !== 'wsu') return false;
    const sign = axis === 'wsu' ? -1 : 1;
    return points.every(([longitude, latitude, x, y]) => {
      const misses = [[longitude, latitude], converter.inverse([sign * x, sign * y])].map((position) => {
        const [ownX, ownY] = converter.forward(position);
        return Math.hypot(sign * ownX - x, sign * ownY - y) * metres;
      });
      return misses.every((miss) => miss < TOLERANCE_METRES);
    });
  } catch {
    return false;
  }
}

const systems = Object.entries(
  JSON.parse(
    execFileSync(process.env.PYTHON ?? 'python3', [join(ROOT, 'scripts', 'lib', 'epsg.py')], { maxBuffer: 2 ** 28 }),
  ),
);
const kept = systems.filter(([, system]) => system && isReproduced(system));
const lines = kept.map(([code, { definition }]) => `"${code}":${JSON.stringify(definition)}`);
writeFileSync(join(ROOT, 'src', 'grids', 'projections', 'epsg.json'), `{\n${lines.join(',\n')}\n}\n`);
console.log(`${kept.length} of ${systems.length} systems`);
