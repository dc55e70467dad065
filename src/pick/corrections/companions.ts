import { memo } from '../../collections';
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

/** How well another file's name agrees with a file's own: archives name the model and the run in both. */
function kinship(own: string, other: string): number {
  if (own === other) return Number.MAX_SAFE_INTEGER;
  const [words, others] = [own, other].map((name) => name.split(/[\\/_.\s]+/));
  return words.filter((word) => others.includes(word)).length;
}

/** Finds the fields that corrections need beside those being picked, in any of the files. */
export class Companions {
  private readonly found = new Map<string, Promise<Field>>();
  private readonly warnedOf = new Set<string>();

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

  private variables(): Variable[] {
    return this.datasets.flatMap(({ variables }) => variables).filter(({ refusal }) => !refusal);
  }

  private async liesOn(grid: Grid, candidate: Field): Promise<boolean> {
    try {
      return hasSameCells(grid, await candidate.grid(this.work));
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** Two models on one grid have terrains of their own, so the field's file comes first, and then its closest kin. */
  private find({ what, examples, is }: Need, field: Field, grid: Grid): Promise<Field> {
    return memo(this.found, `${what} ${grid.key} ${field.file}`, async () => {
      const candidates = this.variables()
        .filter(is)
        .flatMap((variable) => variable.fields())
        .map((candidate) => ({
          candidate,
          // A geopotential is only taken to be the ground's, so a height comes first.
          doubt: Number((candidate.variable.meaning.terrainScale ?? 1) !== 1),
          kinship: kinship(field.file, candidate.file),
        }))
        .sort((a, b) => a.doubt - b.doubt || b.kinship - a.kinship);
      let best: Field | undefined;
      for (const { candidate } of candidates) {
        if (candidate.file === best?.file || !(await this.liesOn(grid, candidate))) continue;
        if (best) {
          this.warnedOf.add(what);
          this.work.warn(
            `Several files have a ${what} for ${field.file}; that of ${best.file}, whose name is most like it, was used. If they differ, pick each model on its own.`,
          );
        }
        best ??= candidate;
        if (best.file === field.file || this.warnedOf.has(what)) break;
      }
      if (best) return best;
      throw new InputError(
        `No ${what} is on the grid of ${field.variable.name} in ${field.file}; add a file that has one (${examples}) on that grid.`,
      );
    });
  }
}
