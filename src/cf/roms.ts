/** The u, v and psi points of ROMS and CROCO, which lie between the rho points. */
import { Lattice } from '../grids/lattice';
import { meansOf, type Midpoints } from './positions/midpoints';
import type { RawFile, RawVariable } from './raw/file';

/** CROCO has u on (eta_rho, xi_u), and ROMS on (eta_u, xi_u). In both it has one column fewer than rho. */
export function amidRhoPoints(file: RawFile, variable: RawVariable): Midpoints | undefined {
  const [dimensions, [rows, columns]] = [variable.dimensions.slice(-2), variable.shape.slice(-2)];
  if (!/^eta_(rho|u|v|psi),xi_(rho|u|v|psi)$/.test(String(dimensions))) return undefined;
  const [north, east] = [Number(/_(v|psi)$/.test(dimensions[0])), Number(/_(u|psi)$/.test(dimensions[1]))];
  const rhoColumns = columns + east;
  const rho = { dimensions: ['eta_rho', 'xi_rho'], shape: [rows + north, rhoColumns] };
  const fits = rho.dimensions.every((name, axis) =>
    file.dimensions.some((own) => own.name === name && own.size === rho.shape[axis]),
  );
  if (!fits || north + east === 0) return undefined;
  const around = (cell: number): number[] => {
    const first = Math.floor(cell / columns) * rhoColumns + (cell % columns);
    const above = first + north * rhoColumns;
    return [first, first + east, above, above + east];
  };
  return {
    dimensions,
    atCorners: { ...variable, ...rho, attributes: {} },
    gridAmid: (corners) => meansOf(corners, rows * columns, around, new Lattice(columns, rows)),
  };
}
