import { memo, sequence } from '../collections';
import { oneOfEachHome, type Dataset, type Field, type Selection, type Variable } from '../dataset/dataset';
import { InputError, nameOfAll, withoutIfFaulty } from '../errors';
import type { Grid } from '../grids/grid';
import { hasSameCells } from '../grids/sameCells';
import type { Work } from '../io/work';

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

/** A field that may serve, with the words of its file's name. */
interface Candidate extends Selection {
  file: string;
  words: string[];
  /** A geopotential is only taken to be the ground's, so a height comes first. */
  doubt: number;
}

function wordsOf(name: string): string[] {
  return name.split(/[\\/_.\s]+/);
}

/** Finds the fields that steps need beside those being picked, in any of the files. Each is a selection of one field. */
export class Companions {
  private readonly candidates = new Map<string, Candidate[]>();
  private readonly found = new Map<string, Promise<Selection>>();
  private readonly warnedOf = new Set<string>();

  constructor(
    private readonly datasets: readonly Dataset[],
    private readonly work: Work,
  ) {}

  mask(field: Field, grid: Grid): Promise<Selection> {
    return this.find(MASK, field, grid);
  }

  terrain(field: Field, grid: Grid): Promise<Selection> {
    return this.find(TERRAIN, field, grid);
  }

  named(name: string, field: Field, grid: Grid): Promise<Selection> {
    return this.find({ what: name, examples: name, is: (variable) => variable.name === name }, field, grid);
  }

  /** Fails early where no file has one at all. */
  require(kind: 'mask' | 'terrain'): void {
    const need = kind === 'mask' ? MASK : TERRAIN;
    if (this.candidatesFor(need).length > 0) return;
    throw new InputError(
      `There is no ${need.what} in ${nameOfAll(this.datasets)}; add a file that has one (${need.examples}) to the files picked.`,
    );
  }

  /** The first field of each file and grid, the least doubtful first. */
  private candidatesFor({ what, is }: Need): Candidate[] {
    const toCandidate = ({ variable, field }: Field): Candidate => ({
      variable,
      fields: Int32Array.of(field),
      file: variable.fileOf(field),
      words: wordsOf(variable.fileOf(field)),
      doubt: Number((variable.meaning.terrainScale ?? 1) !== 1),
    });
    return memo(this.candidates, what, () =>
      this.datasets
        .flatMap(({ variables }) => variables)
        .filter((variable) => !variable.refusal && is(variable))
        .flatMap((variable) => oneOfEachHome({ variable, fields: sequence(variable.count) }))
        .map(toCandidate)
        .sort((a, b) => a.doubt - b.doubt),
    );
  }

  private async liesOn(grid: Grid, { variable, fields }: Candidate): Promise<boolean> {
    try {
      return hasSameCells(grid, await variable.grid(fields[0], this.work));
    } catch (error) {
      return withoutIfFaulty(error) ?? false;
    }
  }

  private find(need: Need, { variable, field }: Field, grid: Grid): Promise<Selection> {
    const file = variable.fileOf(field);
    return memo(this.found, `${need.what} ${grid.key} ${file}`, async () => {
      const best = await this.bestFor(need, file, grid);
      if (best) return best;
      throw new InputError(
        `No ${need.what} is on the grid of ${variable.name} in ${file}; add a file that has one (${need.examples}) on that grid.`,
      );
    });
  }

  /** Two models on one grid have terrains of their own, so the field's file comes first, and then its closest kin. */
  private async bestFor(need: Need, file: string, grid: Grid): Promise<Candidate | undefined> {
    const all = this.candidatesFor(need);
    for (const own of all.filter((candidate) => candidate.file === file && candidate.doubt === all[0].doubt))
      if (await this.liesOn(grid, own)) return own;

    // Archives name the model and the run in every file.
    const words = wordsOf(file);
    const kinship = (other: Candidate): number =>
      other.file === file ? Number.MAX_SAFE_INTEGER : words.filter((word) => other.words.includes(word)).length;
    const ranked = all
      .map((candidate) => ({ candidate, kinship: kinship(candidate) }))
      .sort((a, b) => a.candidate.doubt - b.candidate.doubt || b.kinship - a.kinship);
    let best: Candidate | undefined;
    for (const { candidate } of ranked) {
      if (candidate.file === best?.file || !(await this.liesOn(grid, candidate))) continue;
      if (best) {
        this.warnedOf.add(need.what);
        this.work.warn(
          `Several files have a ${need.what} for ${file}; that of ${best.file}, whose name is most like it, was used. If they differ, pick each model on its own.`,
        );
      }
      best ??= candidate;
      if (best.file === file || this.warnedOf.has(need.what)) break;
    }
    return best;
  }
}
