import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Description, VariableSummary } from '../../src/engine/describe';
import type { Hit } from '../../src/search/inventory';
import { counted } from '../../src/errors';
import type { FieldChoice } from '../../src/views/types';
import { grouped, prettyUnits } from '../../src/views/words';
import { Button, TextField } from '../shared/controls';
import { Message } from '../shared/Message';
import { ChoiceList } from './ChoiceList';
import { Section, shareOf } from './Section';

interface Props {
  description: Description;
  filter: string;
  /** What the last filter that was answered found; undefined for no filter. */
  hits?: Hit[];
  /** Whether that filter is the one in the box. */
  isCurrent: boolean;
  error?: string;
  selected?: string;
  onFilter(filter: string): void;
  onSelect(variable: string, field?: FieldChoice): void;
  onPick(): void;
}

type Row = VariableSummary & { hit?: Hit };

function rowsOf({ variables }: Description, hits: Hit[] | undefined): Row[] {
  if (!hits) return [...variables].sort((a, b) => Number(a.refusal !== undefined) - Number(b.refusal !== undefined));
  const byName = new Map(variables.map((variable) => [variable.name, variable]));
  return hits.flatMap((hit) => {
    const variable = byName.get(hit.variable);
    return variable ? { ...variable, hit } : [];
  });
}

function VariableRow({ name, longName, units, dimensions, hit }: Row): JSX.Element {
  const extent = hit?.matched || (dimensions.length > 0 ? `(${dimensions.join(', ')})` : 'no dimensions');
  return (
    <>
      <div class="row">
        <b>{name}</b> <span class="grow">{longName}</span> <span class="muted">{prettyUnits(units)}</span>
      </div>
      <div class="extent muted">{hit?.fields === 0 ? `${extent} · cannot be picked` : extent}</div>
    </>
  );
}

function enterList(event: JSX.TargetedKeyboardEvent<HTMLElement>): void {
  if (event.key !== 'ArrowDown') return;
  event.currentTarget.parentElement?.querySelector<HTMLElement>('[role=option][tabindex="0"]')?.focus();
  event.preventDefault();
}

/** The variables, or those that the search finds, the best first. */
export function Variables(props: Props): JSX.Element {
  const { description, filter, hits, isCurrent, error, selected, onFilter, onSelect, onPick } = props;
  const rows = rowsOf(description, hits);
  const show = ({ name, hit }: Row): void =>
    onSelect(name, hit?.field?.changed ? { ...hit.field, index: undefined } : hit?.field);
  // Enter may come before the answer to what was typed.
  const [entered, setEntered] = useState<string>();
  useEffect(() => {
    if (entered !== filter || !isCurrent) return;
    setEntered(undefined);
    if (hits && rows.length > 0) show(rows[0]);
  }, [entered, filter, isCurrent]);
  const pickable = hits?.filter(({ fields }) => fields > 0) ?? [];
  const fields = pickable.reduce((sum, hit) => sum + hit.fields, 0);
  return (
    <Section title="Variables" count={shareOf(rows.length, description.variables.length)}>
      <div class="filter" onKeyDown={enterList}>
        <TextField
          label="Filter the variables and the inventory: words, levels and times, or a regular expression"
          placeholder="Search, such as 2m temp or t850"
          value={filter}
          onInput={(text) => (setEntered(undefined), onFilter(text))}
          onEnter={setEntered}
        />
      </div>
      {fields > 0 && (
        <div class="found">
          <span class="grow muted" role="status">
            {counted(fields, 'field')} of {counted(pickable.length, 'variable')}
          </span>
          <Button disabled={!isCurrent} onClick={onPick}>
            Pick {fields === 1 ? 'this' : `these ${grouped(fields)}`}
          </Button>
        </div>
      )}
      {error && <Message kind="warning">{error}</Message>}
      <ChoiceList
        key={hits && rows.map(({ name }) => name).join()}
        label="Variables"
        items={rows}
        startsAtTop={hits !== undefined}
        isSelected={({ name }) => name === selected}
        onSelect={show}
      >
        {(row) => <VariableRow {...row} />}
      </ChoiceList>
    </Section>
  );
}
