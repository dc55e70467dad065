import { memo, numbersAt, sequence } from '../../collections';
import { isSameCode, labelsAt, type Axis } from '../../dataset/axis';
import type { Variable } from '../../dataset/dataset';
import { gatherAxes, toLines } from '../../dataset/join';
import { describeLabels } from '../../dataset/labels';
import { isMemberAxis } from '../../dataset/members';
import type { State } from '../../dataset/quantity';
import { withoutIfFaulty } from '../../errors';
import type { Grid } from '../../grids/grid';
import { hasSameCells } from '../../grids/sameCells';
import type { Work } from '../../io/work';
import type { Pool } from '../../pick/derivedVariable';
import { storedArray, type PickedArray } from '../../pick/pickedArray';
import type { StepContext } from '../step';
import { keysOf, VALID, varies } from './labels';
import { factorOf, isState, levelsOf, type Levels } from './levels';

export const NONE = -1;

const PROCESSES = ['instant', 'sum', 'mean', 'maximum', 'minimum', 'other'];

/** A pool that grows: the fields that a step works on, and those that it finds for them in any of the files. */
export class Inputs {
  private readonly arrays: PickedArray[] = [];
  private readonly factors: number[] = [];
  private readonly levels: (Levels | undefined)[] = [];
  private readonly owners: number[] = [];
  private readonly fields: number[] = [];
  private readonly stored = new Map<string, Int32Array>();
  private readonly grids: Grid[] = [];
  private readonly gridsOfHomes = new Map<Variable, Map<number, number>>();
  private readonly terrains = new Map<Variable, Map<number, number>>();

  constructor(private readonly context: StepContext) {}

  get work(): Work {
    return this.context.work;
  }

  /** Gives the entries of their fields. */
  add(arrays: readonly PickedArray[]): Int32Array {
    const first = this.fields.length;
    for (const array of arrays) {
      for (const field of array.fields) {
        this.owners.push(this.arrays.length);
        this.fields.push(field);
      }
      this.arrays.push(array);
      this.levels.push(levelsOf(array.variable));
      this.factors.push(array.quantity.meaning.terrainScale ?? factorOf(array.quantity) ?? NaN);
    }
    return sequence(this.fields.length - first, first);
  }

  finish(): Pool {
    return { arrays: this.arrays, owners: Int32Array.from(this.owners), fields: Int32Array.from(this.fields) };
  }

  arrayOf(entry: number): PickedArray {
    return this.arrays[this.owners[entry]];
  }

  variableOf(entry: number): Variable {
    return this.arrayOf(entry).variable;
  }

  fieldOf(entry: number): number {
    return this.fields[entry];
  }

  fileOf(entry: number): string {
    return this.variableOf(entry).fileOf(this.fields[entry]);
  }

  /** Its variable, file and labels, for a message. */
  describe(entry: number): string {
    const variable = this.variableOf(entry);
    const labels = describeLabels(labelsAt(variable.wideAxes, this.fields[entry]));
    return `${variable.name} in ${this.fileOf(entry)}${labels && ` (${labels})`}`;
  }

  levelOf(entry: number): number {
    return this.levels[this.owners[entry]]?.at(this.fields[entry]) ?? NaN;
  }

  /** Metres, hPa, kelvins or a share, per stored unit. */
  factorOf(entry: number): number {
    return this.factors[this.owners[entry]];
  }

  /** The entries of every stored field that is a state of the air, on a family of levels or else on none. */
  all(state: State, family?: string): Int32Array {
    return memo(this.stored, `${state} ${family}`, () => {
      const variables = this.context.datasets.flatMap((dataset) => dataset.variables);
      const own = variables.filter((variable) => isState(variable, state, family));
      return this.add(own.map((variable) => storedArray({ variable, fields: sequence(variable.count) })));
    });
  }

  /** Their labels but the level, with a code for each. */
  keysOf(entries: Int32Array): Axis[] {
    const owners = entries.map((entry) => this.owners[entry]);
    const used = new Set(owners);
    const owned = this.arrays.map(({ variable }, owner) => (used.has(owner) ? keysOf(variable) : []));
    return gatherAxes(owned, { owners, fields: entries.map((entry) => this.fields[entry]) });
  }

  /** For each entry, a number that is equal where the cells are. */
  gridsOf(entries: Int32Array): Promise<Int32Array> {
    return this.byHome(entries, this.gridsOfHomes, (_variable, _field, grid) => {
      const known = this.grids.findIndex((other) => hasSameCells(grid, other));
      return Promise.resolve(known < 0 ? this.grids.push(grid) - 1 : known);
    });
  }

  /** For each entry, that of the terrain under it. */
  terrainsOf(entries: Int32Array): Promise<Int32Array> {
    return this.byHome(entries, this.terrains, async (variable, field, grid) => {
      const terrain = await this.context.companions.terrain({ variable, field }, grid);
      const key = `terrain ${terrain.variable.fileOf(terrain.fields[0])} ${terrain.variable.name} ${terrain.fields[0]} ${grid.key}`;
      return memo(this.stored, key, () => this.add([storedArray(terrain)]))[0];
    });
  }

  /**
   * For each lead, the one candidate with its time, member and grid; `NONE` where there is none, or no telling which.
   * With `shift`, the candidate must be on the lead's level plus that. One with no time at all serves for any.
   */
  async match(leads: Int32Array, candidates: Int32Array, shift?: number): Promise<Int32Array> {
    const found = new Int32Array(leads.length).fill(NONE);
    const isTimed = new Map<Variable, boolean>();
    const hasTime = (entry: number): boolean =>
      memo(isTimed, this.variableOf(entry), () => keysOf(this.variableOf(entry)).some(({ role }) => role === 'time'));
    for (const timed of [true, false]) {
      const own = candidates.filter((entry) => hasTime(entry) === timed);
      if (own.length > 0) await this.join(leads, own, shift, timed, found);
    }
    return found;
  }

  private async join(
    leads: Int32Array,
    candidates: Int32Array,
    shift: number | undefined,
    areTimed: boolean,
    found: Int32Array,
  ): Promise<void> {
    const all = new Int32Array(leads.length + candidates.length);
    all.set(leads);
    all.set(candidates, leads.length);
    const labels = this.keysOf(all).filter(varies);
    const has = (codes: Float64Array): boolean => codes.some((code) => !Number.isNaN(code));
    const isKey = ({ name, codes }: Axis): boolean =>
      has(codes.subarray(0, leads.length)) &&
      (has(codes.subarray(leads.length)) || (areTimed && (name === VALID || isMemberAxis({ name }))));
    const keys = labels.filter(isKey).map(({ codes }) => codes);
    const loose = labels.filter((axis) => !isKey(axis));
    // The heights of an instant do not place the levels of a mean.
    const processes = this.arrays.map(({ variable }) => PROCESSES.indexOf(variable.timing.process));
    if (areTimed) keys.push(numbersAt(all, (entry) => processes[this.owners[entry]]));
    if (shift !== undefined)
      keys.push(
        Float64Array.from(all, (entry, i) => Math.fround(this.levelOf(entry) + (i < leads.length ? shift : 0))),
      );
    const columns = keys.map((codes) => ({ codes }));
    const { count, order, starts } = toLines(columns, all.length);

    // Leads come first in a line. Grids may have to be read, so only those of lines with both sides are looked at.
    const isMet = (line: number): boolean =>
      order[starts[line]] < leads.length && order[starts[line + 1] - 1] >= leads.length;
    const met: number[] = [];
    for (let line = 0; line < count; line++)
      for (let i = starts[line]; i < starts[line + 1] && isMet(line); i++) met.push(order[i]);
    const grids = new Int32Array(all.length);
    (await this.gridsOf(Int32Array.from(met, (i) => all[i]))).forEach((grid, i) => (grids[met[i]] = grid));

    const choose = (lead: number, first: number, end: number): number => {
      let [best, isBeside, isTied] = [NONE, false, false];
      for (let i = first; i < end; i++) {
        const other = order[i];
        if (grids[other] !== grids[lead]) continue;
        const beside = this.fileOf(all[other]) === this.fileOf(all[lead]);
        if (best === NONE || (beside && !isBeside)) [best, isBeside, isTied] = [other, beside, false];
        else if (beside === isBeside)
          isTied ||=
            loose.some(({ codes }) => !isSameCode(codes[best], codes[other])) ||
            (!beside && this.variableOf(all[best]).name === this.variableOf(all[other]).name);
      }
      return best === NONE || isTied ? NONE : all[best];
    };
    for (let line = 0; line < count; line++) {
      let first = starts[line];
      while (first < starts[line + 1] && order[first] < leads.length) first++;
      for (let i = starts[line]; i < first; i++)
        if (found[order[i]] === NONE) found[order[i]] = choose(order[i], first, starts[line + 1]);
    }
  }

  /** Asks once for each file and grid. A fault gives `NONE`: that of a grid is reported when its fields are picked. */
  private async byHome(
    entries: Int32Array,
    known: Map<Variable, Map<number, number>>,
    ask: (variable: Variable, field: number, grid: Grid) => Promise<number>,
  ): Promise<Int32Array> {
    const answers = new Int32Array(entries.length);
    const newHomes = (): Map<number, number> => new Map();
    for (let i = 0; i < entries.length; i++) {
      const variable = this.variableOf(entries[i]);
      if (i > 0 && variable.hasOneHome && variable === this.variableOf(entries[i - 1])) {
        answers[i] = answers[i - 1];
        continue;
      }
      const field = this.fields[entries[i]];
      const homes = memo(known, variable, newHomes);
      const home = variable.homeOf(field);
      try {
        if (!homes.has(home))
          homes.set(home, await ask(variable, field, await variable.grid(field, this.context.work)));
      } catch (error) {
        homes.set(home, withoutIfFaulty(error) ?? NONE);
      }
      answers[i] = homes.get(home) ?? NONE;
    }
    return answers;
  }
}
