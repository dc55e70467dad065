/** Grids as plain data, from which another thread makes the same grid to search it. */
import type { Grid } from './grid';
import { Lattice } from './lattice';
import type { Coordinates } from './listed/coordinates';
import { ListedGrid } from './listed/listedGrid';
import { ProjectedGrid, type ProjectedDefinition } from './projected/projectedGrid';
import { ConformalCone } from './projections/conic';
import { geostationary } from './projections/geostationary';
import { mercator } from './projections/mercator';
import { plateCarree } from './projections/plateCarree';
import { fromDefinition } from './projections/proj4';
import type { Cylindrical, Projection } from './projections/projection';
import { rotatedPole } from './projections/rotatedPole';
import { RectilinearGrid, ReducedGrid, type RectilinearDefinition, type ReducedDefinition } from './rowGrid';

const PLANES = {
  plateCarree: () => plateCarree,
  cone: (...given: ConstructorParameters<typeof ConformalCone>) => new ConformalCone(...given),
  mercator,
  rotatedPole,
  geostationary,
  defined: fromDefinition,
};

/** The name of a function that makes a projection, and its arguments. */
export type PlaneRecipe = readonly [
  'plateCarree' | 'cone' | 'mercator' | 'rotatedPole' | 'geostationary' | 'defined',
  ...unknown[],
];

type Plain<Definition> = Omit<Definition, 'plane'> & { plane: PlaneRecipe };

export type GridRecipe = { key: string } & (
  | { rectilinear: Plain<RectilinearDefinition> }
  | { reduced: Plain<ReducedDefinition> }
  | { projected: Plain<ProjectedDefinition> }
  | { listed: Coordinates & { arePoints?: boolean; shape?: [columns: number, rows: number] } }
);

async function withPlane<Plane extends Projection, Rest>(
  definition: Rest & { plane: PlaneRecipe },
): Promise<Omit<Rest, 'plane'> & { plane: Plane }> {
  const [name, ...given] = definition.plane;
  const make = PLANES[name] as (...given: unknown[]) => Plane | Promise<Plane>;
  return { ...definition, plane: await make(...given) };
}

export async function fromRecipe(recipe: GridRecipe): Promise<Grid> {
  if ('rectilinear' in recipe)
    return new RectilinearGrid(await withPlane<Cylindrical, typeof recipe.rectilinear>(recipe.rectilinear));
  if ('reduced' in recipe) return new ReducedGrid(await withPlane<Cylindrical, typeof recipe.reduced>(recipe.reduced));
  if ('projected' in recipe)
    return new ProjectedGrid(await withPlane<Projection, typeof recipe.projected>(recipe.projected));
  const { shape, ...listed } = recipe.listed;
  return new ListedGrid({ ...listed, lattice: shape && new Lattice(...shape) });
}
