import { distinct } from '../collections';
import { findAxis } from '../dataset/axis';
import type { Dataset, Variable } from '../dataset/dataset';
import type { PickOptions } from '../options/options';
import { matches, type Term } from './labelFilter';

/** Whether a name in a pick means a quantity at any level. WRF's `U` is the `u` of all others, but its `T` is no `t`. */
export function namesProfile(name: string, profile: string | undefined): boolean {
  return name === profile || (/^[uv]$/.test(name) && name.toUpperCase() === profile);
}

/** For values between levels, a name such as `u` stands for the quantity on every kind of level that can serve. */
export function levelsBetween(
  { variables }: Dataset,
  name: string,
  exact: readonly Variable[],
  { height, pressure }: PickOptions,
): Variable[] | undefined {
  if (!height?.length && !pressure?.length) return undefined;
  const serves = ({ meaning: { levels, height: own } }: Variable): boolean =>
    height?.length ? (levels ?? own) !== undefined : levels?.kind === 'pressure' || levels?.kind === 'model';
  const found = variables.filter((own) => !own.refusal && namesProfile(name, own.meaning.profile) && serves(own));
  return found.length > 0 ? distinct([...exact.filter((own) => own.name === name), ...found]) : undefined;
}

/** In GRIB some levels of a quantity have names of their own, as `u10`, and each kind of level is a variable. This finds those that a name means. */
export class NamedLevels {
  /** The labels that give a level, and the selection's terms for any of them. */
  private readonly labels: string[];
  private readonly wanted: [label: string, terms: Term[]][];

  /** `named` are all the variables that the pick names. */
  constructor(
    private readonly dataset: Dataset,
    terms: Map<string, Term[]>,
    private readonly named: readonly Variable[],
  ) {
    this.labels = dataset.labels.filter(({ layout }) => layout).map(({ name }) => name);
    this.wanted = [...terms].filter(([label]) => this.labels.includes(label));
  }

  /** `exact` are those that have the name itself. */
  variablesFor(name: string, exact: Variable[]): Variable[] {
    if (this.labels.length === 0) return exact;
    const own = exact.map((variable) => (this.isByLevel(variable) && this.profileOf(variable)) || variable);
    if (this.wanted.length === 0 ? own.length > 0 : own.some((variable) => this.fits(variable))) return own;
    // In a model's file `u` is on pressure levels, and a selection of heights means its namesakes on those.
    const isMeant = (variable: Variable): boolean => variable.aliases.includes(name) && this.fits(variable);
    const profiles = this.profiles.filter(isMeant);
    const others = this.dataset.variables.filter((variable) => isMeant(variable) && !this.profileOf(variable));
    return profiles.length + others.length > 0 ? [...profiles, ...others] : own;
  }

  /** Whoever names `u10` beside `u` wants them apart. */
  private get profiles(): Variable[] {
    const isApart = ({ name, parts = [] }: Variable): boolean =>
      this.named.some((other) => other.name !== name && parts.includes(other.name));
    return this.dataset.profiles?.filter((profile) => !isApart(profile)) ?? [];
  }

  private profileOf({ name }: Variable): Variable | undefined {
    return this.profiles.find((profile) => profile.name === name);
  }

  /** Whether levels are what is asked for: it has several, or the selection names its kind. */
  private isByLevel({ axes }: Variable): boolean {
    const isWanted = (name: string): boolean => this.wanted.some(([label]) => label === name);
    return axes.some(({ name, layout, codes }) => layout && (codes.length > 1 || isWanted(name)));
  }

  /** Whether it has a level that the selection asks for. */
  private fits({ axes }: Variable): boolean {
    const answers = this.wanted.flatMap(([label, terms]) => {
      const axis = findAxis(axes, label);
      return axis ? terms.some((term) => matches(term, axis).includes(1)) : [];
    });
    return this.wanted.length === 0 || (answers.length > 0 && answers.every(Boolean));
  }
}
