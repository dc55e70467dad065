import { distinct, memo } from '../../collections';
import type { Dataset, Field, Variable } from '../../dataset/dataset';
import { InputError } from '../../errors';
import type { Grid } from '../../grids/grid';
import { Origin, Position } from '../../grids/sphere';
import type { Work } from '../../io/work';
import { nameOfAll } from '../select';

/** Two formats round the same positions differently, by far less than this. */
const SAME_CELL_KM = 0.05;
const COMPARED_CELLS = 200;

function hasSameCells(grid: Grid, other: Grid): boolean {
  if (grid.key === other.key || grid.size !== other.size) return grid.key === other.key;
  const [here, there, origin] = [new Position(), new Position(), new Origin()];
  for (let i = 0; i <= COMPARED_CELLS; i++) {
    const cell = Math.round((i * (grid.size - 1)) / COMPARED_CELLS);
    grid.position(cell, here);
    other.position(cell, there);
    if (origin.moveTo(here.latitude, here.longitude).kmTo(there.latitude, there.longitude) > SAME_CELL_KM) return false;
  }
  return true;
}

interface Need {
  what: string;
  examples: string;
  is(variable: Variable): boolean;
}

const MASK: Need = {
  what: 'land-sea mask',
  examples: 'lsm, LAND or LANDMASK',
  is: ({ meaning }) => meaning.isLand !== undefined,
};
const TERRAIN: Need = {
  what: 'terrain height',
  examples: 'orog, HGT or z at the surface',
  is: ({ meaning }) => meaning.terrainScale !== undefined,
};

/** Finds the fields that corrections need beside those being picked, in any of the files. */
export class Companions {
  private readonly found = new Map<string, Promise<Field>>();

  constructor(
    private readonly datasets: readonly Dataset[],
    private readonly work: Work,
  ) {}

  mask(field: Field, grid: Grid): Promise<Field> {
    return this.find(MASK, field, grid);
  }

  terrain(field: Field, grid: Grid): Promise<Field> {
    return this.find(TERRAIN, field, grid);
  }

  named(name: string, field: Field, grid: Grid): Promise<Field> {
    return this.find({ what: name, examples: name, is: (variable) => variable.name === name }, field, grid);
  }

  gridOf(field: Field): Promise<Grid> {
    return field.grid(this.work);
  }

  /** Fails early where no file has one at all. */
  require(need: 'mask' | 'terrain'): void {
    const { what, examples, is } = need === 'mask' ? MASK : TERRAIN;
    if (this.variables().some(is)) return;
    throw new InputError(
      `There is no ${what} in ${nameOfAll(this.datasets)}; add a file that has one (${examples}) to the files picked.`,
    );
  }

  private siblings(variable: Variable): readonly Variable[] {
    return this.datasets.find(({ variables }) => variables.includes(variable))?.variables ?? [];
  }

  private variables(): Variable[] {
    return this.datasets.flatMap(({ variables }) => variables).filter(({ refusal }) => !refusal);
  }

  private find({ what, examples, is }: Need, field: Field, grid: Grid): Promise<Field> {
    return memo(this.found, `${what} ${grid.key}`, async () => {
      // A geopotential is only taken to be the ground's, so a height comes first.
      const isDoubtful = ({ meaning }: Variable): number => Number((meaning.terrainScale ?? 1) !== 1);
      for (const variable of distinct([...this.siblings(field.variable), ...this.variables()])
        .filter(is)
        .sort((a, b) => isDoubtful(a) - isDoubtful(b))) {
        for (const candidate of variable.fields()) {
          const other = await candidate
            .grid(this.work)
            .catch((error: unknown) => (error instanceof InputError ? undefined : Promise.reject(error as Error)));
          if (other && hasSameCells(grid, other)) return candidate;
        }
      }
      throw new InputError(
        `No ${what} is on the grid of ${field.variable.name} in ${field.file}; add a file that has one (${examples}) on that grid.`,
      );
    });
  }
}
