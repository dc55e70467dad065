import type { JSX } from 'preact';
import type { PickSpec } from '../../src/protocol';
import { labelName, labelText, labelUnits } from '../../src/views/words';
import { Labelled, Select, TextField } from '../shared/controls';
import { useAnswer } from '../shared/hooks';
import { host } from './host';

/** A longer list of values is typed, not chosen from. */
const MOST_LISTED = 300;

/** The choice of times, levels and members: for each label a list to add values from, and the selection as text. */
export function Selections({ spec, onChange }: { spec: PickSpec; onChange(select: string[]): void }): JSX.Element {
  const { select = [], variables, layout } = spec.options;
  const catalogue = useAnswer(
    () => host.ask('catalogue', null),
    [JSON.stringify([spec.grids, spec.coordinates, variables, layout])],
  ).result;
  const nameOf = (term: string): string => term.slice(0, term.indexOf('='));
  const known = catalogue?.labels ?? [];
  // A selection stays in view after its label has gone with a change of variables, so that it can be cleared.
  const stale = select
    .map(nameOf)
    .filter((name) => !known.some((label) => label.name === name))
    .map((name) => ({ name, units: '', count: 0, values: [] }));
  return (
    <>
      {[...known, ...stale].map((label) => {
        const { name, count, values } = label;
        const words = labelName(label, [...known, ...stale]);
        const inOrder = 'role' in label && label.role === 'pressure' ? values.toReversed() : values;
        const text = select.find((term) => nameOf(term) === name)?.slice(name.length + 1) ?? '';
        const set = (next: string): void =>
          onChange([
            ...select.filter((term) => nameOf(term) !== name),
            ...(next.trim() ? [`${name}=${next.trim()}`] : []),
          ]);
        const hint = values.length > 0 ? `, such as ${values[0]} or ${values[0]}..${values[values.length - 1]}` : '';
        return (
          <Labelled key={name} text={words}>
            <TextField
              label={`Values of ${words}${hint}`}
              placeholder={`all ${count}`}
              size={typeof values[0] === 'string' ? 20 : 8}
              value={text}
              onCommit={set}
            />
            {labelUnits(label.units)}
            {count > 0 && values.length === count && count <= MOST_LISTED && (
              <Select
                label={`Add a value of ${words}`}
                value=""
                options={[
                  ['', 'add…'],
                  ...inOrder.map((value): [string, string] => [String(value), labelText(label, value)]),
                ]}
                onChange={(value) => set(text ? `${text},${value}` : value)}
              />
            )}
          </Labelled>
        );
      })}
    </>
  );
}
