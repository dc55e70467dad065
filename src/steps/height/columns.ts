/** Sorts the fields of one quantity into columns of air, and says which of a column's levels each target takes. */
import { groupPlaces, memo, numbersAt } from '../../collections';
import { toLines, type Lines } from '../../dataset/join';
import { InputError } from '../../errors';
import type { StepContext } from '../step';
import { NONE, type Inputs } from '../vertical/inputs';
import { varies } from '../vertical/labels';
import { describeLevels, levelsOf, W_LEVELS, type Levels } from '../vertical/levels';
import { Planned } from '../vertical/planned';
import {
  describeNeeds,
  groundNumber,
  isPlaced,
  partsOf,
  surfacePressuresOf,
  type Measure,
  type Part,
} from '../vertical/positions';
import { ROLE } from './between';

/** A model's own levels are the finest. Pressure levels need no other field to be placed by pressure. */
const PREFERENCE = { height: ['height', 'model', 'pressure', 'altitude'], pressure: ['pressure', 'model'] };

interface Family {
  readonly levels: Levels;
  /** With an entry for each of the family's fields. */
  parts?: Part[];
  grounds?: Int32Array;
  readonly entries: Int32Array;
}

/** The entries are the first of their pool, so each is its own place. */
export class Columns {
  private readonly families: Family[];
  private readonly familyOf: Float64Array;
  /** Each entry's place among those of its family. */
  private readonly placeOf: Int32Array;
  private readonly levels: Float64Array;
  private readonly planned = new Planned();
  private readonly said = new Set<string>();
  /** Why some levels could not be used, where they could not. */
  refusal?: InputError;
  isAnyPlaced = false;
  hasGround = false;

  constructor(
    private readonly inputs: Inputs,
    private readonly entries: Int32Array,
    private readonly measure: Measure,
    private readonly context: StepContext,
  ) {
    const levelsAt = (entry: number): Levels => levelsOf(inputs.variableOf(entry)) as Levels;
    const rank = ({ levels }: Family): number => PREFERENCE[measure].indexOf(levels.kind);
    this.families = [...groupPlaces(entries.length, (entry) => levelsAt(entry).family).values()]
      .map((own) => ({ levels: levelsAt(own[0]), entries: own }))
      .sort((a, b) => rank(a) - rank(b));
    this.familyOf = new Float64Array(entries.length);
    this.placeOf = new Int32Array(entries.length);
    for (const [index, family] of this.families.entries())
      family.entries.forEach((entry, place) => {
        this.familyOf[entry] = index;
        this.placeOf[entry] = place;
      });
    this.levels = numbersAt(entries, (entry) => inputs.levelOf(entry));
  }

  async plan(targets: readonly number[]): Promise<Planned> {
    const { count, order, starts } = await this.lines();
    const column: number[] = [];
    for (let line = 0; line < count; line++) {
      column.length = 0;
      for (let i = starts[line]; i < starts[line + 1]; i++) {
        if (i === starts[line] || !this.areTwins(order[i - 1], order[i])) column.push(order[i]);
        else this.warn('twins', order[i], 'has one level twice; the first was used.');
      }
      for (const target of targets) {
        if (this.measure === 'pressure' || !this.addFixed(column, target, true)) {
          if (!this.families[0].parts) await this.findPositions();
          this.addLevels(column, target);
        }
        this.planned.field(column[0], target);
      }
    }
    return this.planned;
  }

  private areTwins(a: number, b: number): boolean {
    return this.familyOf[a] === this.familyOf[b] && this.levels[a] === this.levels[b];
  }

  /** Within a column, entries are in the order of their families and levels. Files that repeat a level are kept apart. */
  private async lines(): Promise<Lines> {
    const { inputs, entries } = this;
    const keys = [
      ...inputs.keysOf(entries).filter(varies),
      { codes: Float64Array.from(await inputs.gridsOf(entries)) },
    ];
    const sorted = (own: { codes: Float64Array }[]): Lines => ({
      ...toLines(own, entries.length),
      order: toLines([...own, { codes: this.familyOf }, { codes: this.levels }], entries.length).order,
    });
    const lines = sorted(keys);
    const [files, numbers] = [new Float64Array(entries.length), new Map<string, number>()];
    for (let line = 0; line < lines.count; line++) {
      let hasTwins = false;
      for (let i = lines.starts[line] + 1; i < lines.starts[line + 1]; i++)
        hasTwins ||= this.areTwins(lines.order[i - 1], lines.order[i]);
      for (let i = lines.starts[line]; hasTwins && i < lines.starts[line + 1]; i++)
        files[lines.order[i]] = memo(numbers, inputs.fileOf(lines.order[i]), () => numbers.size);
    }
    return numbers.size > 0 ? sorted([...keys, { codes: files }]) : lines;
  }

  private async findPositions(): Promise<void> {
    const { inputs, measure } = this;
    for (const family of this.families) {
      family.parts = await partsOf(inputs, family.entries, family.levels, measure);
      if (family.levels.kind === 'height') continue;
      family.grounds = await (measure === 'height'
        ? inputs.terrainsOf(family.entries)
        : surfacePressuresOf(inputs, family.entries));
    }
  }

  /** Adds the nearest fixed heights under and over the target, and says whether it did. */
  private addFixed(column: readonly number[], target: number, needsBoth: boolean): boolean {
    let [under, over] = [NONE, NONE];
    for (const entry of column) {
      if (this.families[this.familyOf[entry]].levels.kind !== 'height') break;
      if (this.levels[entry] <= target) under = entry;
      if (this.levels[entry] >= target && over === NONE) over = entry;
    }
    if (needsBoth && (under === NONE || over === NONE)) return false;
    if (under !== NONE) this.planned.term(under, ROLE.fixed, this.levels[under]);
    if (over !== NONE && over !== under) this.planned.term(over, ROLE.fixed, this.levels[over]);
    this.isAnyPlaced ||= needsBoth;
    return true;
  }

  /** Takes the first family that can be placed, and by pressure the first that may enclose the target. */
  private addLevels(column: readonly number[], target: number): void {
    const earlier = this.refusal;
    for (let index = 0; index < this.families.length; index++) {
      const { kind } = this.families[index].levels;
      const own = kind === 'height' ? [] : column.filter((entry) => this.familyOf[entry] === index);
      if (own.length === 0) continue;
      const isLast = this.familyOf[column[column.length - 1]] === index;
      const isBeyond = target < this.levels[own[0]] || target > this.levels[own[own.length - 1]];
      if (this.measure === 'pressure' && kind === 'pressure' && isBeyond && !isLast) continue;
      // Beside its pressure levels GFS has one sigma level, with nothing to place it by.
      if (kind === 'model' && own.length === 1 && !isLast) continue;
      if (!this.addFamily(this.families[index], own, target)) continue;
      // Nothing is lacking where other levels served.
      if (this.refusal && !earlier)
        this.warn('passed', own[0], `and the like were used, since ${this.refusal.message}`);
      this.refusal = earlier;
      break;
    }
    if (this.measure === 'height') this.addFixed(column, target, false);
    this.isAnyPlaced ||= !this.refusal;
  }

  private addFamily({ levels, parts = [], grounds }: Family, all: number[], target: number): boolean {
    const { inputs, planned, measure } = this;
    const hasFaces = measure === 'pressure' && levels.family === W_LEVELS;
    const usable = hasFaces ? all.filter((entry, i) => this.levels[all[i + 1]] === this.levels[entry] + 1) : all;
    let own = usable.filter((entry) => isPlaced(parts, this.placeOf[entry]));
    if (own.length < Math.min(2, all.length)) {
      const needs = describeNeeds(levels, measure);
      return this.refuse(
        all[0],
        `is on ${describeLevels(levels)}, and no one field gives the ${measure}s of those at its time and on its grid; add a file with ${needs} on the same levels.`,
      );
    }
    const ground = grounds?.[this.placeOf[own[0]]] ?? NONE;
    if (ground === NONE && measure === 'height')
      return this.refuse(
        all[0],
        `is on ${describeLevels(levels)}, and no terrain height is on its grid; add a file that has one (orog, HGT or z at the surface).`,
      );
    if (own.length < usable.length)
      this.warn(
        'unplaced',
        usable.find((entry) => !own.includes(entry)) ?? all[0],
        `has no ${measure} in the files, so such levels were not used.`,
      );
    if (ground !== NONE) planned.term(ground, ROLE.ground, groundNumber(inputs, ground));
    else if (levels.kind === 'pressure') {
      const text =
        'has no surface pressure at its time and on its grid, so levels under the ground cannot be told from the others; add a file with sp.';
      if (this.context.options.aboveGround) return this.refuse(all[0], text);
      this.warn('ground', all[0], text);
    }
    if (measure === 'pressure' && parts.length === 0) own = this.around(own, target);
    for (const entry of own) {
      planned.term(
        entry,
        ROLE.level,
        parts.length === 0 ? this.levels[entry] : (parts[0].offsets?.[this.placeOf[entry]] ?? 0),
      );
      if (hasFaces) planned.term(all[all.indexOf(entry) + 1], ROLE.upperFace, 0);
      for (const { entries, weights } of parts)
        planned.term(entries[this.placeOf[entry]], ROLE.part, weights[this.placeOf[entry]]);
    }
    return (this.hasGround = this.isAnyPlaced = true);
  }

  /** Of ascending levels, the target's own or the two next to it. */
  private around(own: number[], target: number): number[] {
    const next = own.findIndex((entry) => this.levels[entry] >= target);
    if (next < 0) return own.slice(-1);
    return own.slice(this.levels[own[next]] === target ? next : Math.max(0, next - 1), next + 1);
  }

  private refuse(entry: number, text: string): false {
    this.refusal ??= new InputError(`${this.inputs.describe(entry)} ${text}`);
    return false;
  }

  private warn(topic: string, entry: number, text: string): void {
    if (this.said.has(topic)) return;
    this.said.add(topic);
    this.context.work.warn(`${this.inputs.describe(entry)} ${text}`);
  }
}
