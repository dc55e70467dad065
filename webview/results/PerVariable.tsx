import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { distinct } from '../../src/collections';
import { choicesOf, comparableNames } from '../../src/options/offers';
import { Labelled, Select } from '../shared/controls';
import type { Form } from './form';

/** More variables than this do not each get a control until they are asked for. */
const FEW_VARIABLES = 4;

interface Props {
  names: string[];
  /** Those that have a value, which stay in view even where they are no longer among `names`. */
  chosen: string[];
  adding: string;
  children(name: string): JSX.Element;
}

function PerVariable({ names, chosen, adding, children }: Props): JSX.Element {
  const [added, setAdded] = useState<string[]>([]);
  const shown = distinct([...names.filter((name) => names.length <= FEW_VARIABLES || added.includes(name)), ...chosen]);
  const others = names.filter((name) => !shown.includes(name));
  return (
    <>
      {shown.map(children)}
      {others.length > 0 && (
        <Select
          label={adding}
          value=""
          options={[['', `${adding}…`], ...others.map((name) => [name, name] as const)]}
          onChange={(name) => setAdded([...added, name])}
        />
      )}
    </>
  );
}

/** What becomes of each variable over a period. */
export function Aggregates({ options, traits, onChange }: Form): JSX.Element {
  const terms = (options.aggregate ?? []).map((term) => ({
    term,
    name: term.slice(0, Math.max(0, term.lastIndexOf(':'))),
  }));
  const quantities = (traits.files?.quantities ?? []).filter(({ aggregates }) => aggregates.length > 0);
  const controlOf = (name: string): JSX.Element => {
    const [usual = 'left out', ...others] = quantities.find((own) => own.name === name)?.aggregates ?? [];
    const value = terms.flatMap((own) => (own.name === name ? own.term.slice(name.length + 1) : [])).join(', ');
    const sets = ['min, max', 'mean, min, max'].filter((set) =>
      set.split(', ').every((own) => [usual, ...others].includes(own)),
    );
    const set = (next: string): void =>
      onChange({
        aggregate: [
          ...terms.filter((own) => own.name !== name).map(({ term }) => term),
          ...(next ? next.split(', ').map((own) => `${name}:${own}`) : []),
        ],
      });
    const choices = distinct([...others, ...sets, ...(value ? [value] : [])]);
    return (
      <Labelled key={name} text={name}>
        <Select
          label={`${name} over the period`}
          value={value}
          options={[['', usual], ...choices.map((own) => [own, own] as const)]}
          onChange={set}
        />
      </Labelled>
    );
  };
  return (
    <PerVariable
      names={quantities.map(({ name }) => name)}
      chosen={terms.map(({ name }) => name).filter(Boolean)}
      adding="Choose a variable’s statistic"
    >
      {controlOf}
    </PerVariable>
  );
}

/** The column of observations for each variable. */
export function Observations({ options, traits, onChange }: Form): JSX.Element {
  const terms = (options.observed ?? []).map((term) => ({ term, name: term.slice(0, term.indexOf('=')) }));
  const controlOf = (name: string): JSX.Element => {
    const value = terms.find((own) => own.name === name)?.term.slice(name.length + 1);
    const columns = distinct([...(choicesOf('observed', options, traits) ?? []), ...(value ? [value] : [])]);
    const others = terms.filter((own) => own.name !== name).map(({ term }) => term);
    return (
      <Labelled key={name} text={`${name} against`}>
        <Select<string | undefined>
          label={`Observations of ${name}`}
          value={value}
          options={[[undefined, 'no column'], ...columns.map((column) => [column, column] as const)]}
          onChange={(column) => onChange({ observed: column ? [...others, `${name}=${column}`] : others })}
        />
      </Labelled>
    );
  };
  return (
    <PerVariable
      names={comparableNames(options, traits)}
      chosen={terms.map(({ name }) => name)}
      adding="Compare with observations"
    >
      {controlOf}
    </PerVariable>
  );
}
