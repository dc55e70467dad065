import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { CoordinateSummary } from '../../src/dataset/dataset';
import type { Description } from '../../src/engine/describe';
import type { Found } from '../../src/engine/inventory';
import { counted } from '../../src/errors';
import type { FieldChoice } from '../../src/views/types';
import { Button, TextField } from '../shared/controls';
import { prettyUnits, withUnits } from '../shared/format';
import { useAnswer, useSaved } from '../shared/hooks';
import { Message } from '../shared/Message';
import { host } from './host';
import { ChoiceList, Facts, PAGE, Section } from './Section';

function Coordinate({
  coordinate: { name, type, range, units, dimensions, count, values, attributes },
}: {
  coordinate: CoordinateSummary;
}): JSX.Element {
  const more = count > values.length ? `, … (${counted(count, 'value')})` : '';
  return (
    <details class="coordinate">
      <summary>
        <b>{name}</b> <span class="muted">{type}</span> {withUnits(range, /^\d{4}-/.test(range) ? '' : units)}
      </summary>
      <Facts facts={{ dimensions: dimensions.join(', ') || 'none', ...attributes }} />
      {values.length > 0 && (
        <p class="values mono" tabIndex={0}>
          {values.join(', ') + more}
        </p>
      )}
    </details>
  );
}

interface Props {
  onPick(found: Found): void;
  /** Its index among those of an archive. */
  dataset: number;
  description: Description;
  selected?: string;
  /** With the field where a line of the inventory was chosen. */
  onSelect(variable: string, field?: FieldChoice): void;
}

/** What the file holds: its grids, dimensions, variables, coordinates, inventory and attributes. */
export function Structure({ dataset, description, selected, onSelect, onPick }: Props): JSX.Element {
  const { grids, dimensions, attributes } = description;
  const [filter, setFilter] = useSaved('filter', '');
  const [chosenLine, setChosenLine] = useState('');
  const [lineLimit, setLineLimit] = useState(PAGE);
  const ask = async () => ({ filter, ...(await host.ask('inventory', { dataset, filter, limit: lineLimit })) });
  // The engine does all matching: it can stop a regular expression that would never end, and a page cannot.
  const isAsked = description.inventory > 0 || filter !== '';
  const { result: page, error } = useAnswer(isAsked ? ask : undefined, [description, filter, lineLimit]);
  const matching = page?.filter && filter ? new Set(page.variables) : undefined;
  const variables = description.variables
    .filter(({ name }) => matching?.has(name) ?? true)
    .sort((a, b) => Number(a.refusal !== undefined) - Number(b.refusal !== undefined));
  const variable = description.variables.find(({ name }) => name === selected);
  const share = (part: number, whole: number): string | number => (part === whole ? whole : `${part} of ${whole}`);

  return (
    <aside aria-label="Contents">
      {grids.length > 0 && (
        <Section title={grids.length > 1 ? 'Grids' : 'Grid'}>
          {grids.map(({ kind, shape, spacing, extent }, index) => (
            <p key={index}>
              {kind}, {shape} <span class="muted">at</span> {spacing}
              <br />
              <span class="muted">{extent}</span>
            </p>
          ))}
        </Section>
      )}
      <Section title="Dimensions" count={dimensions.length}>
        <ul class="chips">
          {dimensions.map(({ name, size }) => (
            <li key={name}>
              {name} <b>{size}</b>
            </li>
          ))}
        </ul>
      </Section>
      <Section title="Variables" count={share(variables.length, description.variables.length)}>
        <div class="filter">
          <TextField
            label="Filter the variables and the inventory"
            placeholder={description.inventory > 0 ? 'Filter, such as wind or :TMP:2 m' : 'Filter'}
            value={filter}
            onInput={setFilter}
          />
          {page?.isSearch && page.filter === filter && (
            <Button onClick={() => onPick({ search: filter })}>Pick these {page.matches}</Button>
          )}
        </div>
        {error && <Message kind="warning">{error}</Message>}
        <ChoiceList
          label="Variables"
          items={variables}
          isSelected={({ name }) => name === selected}
          onSelect={({ name }) => onSelect(name)}
        >
          {({ name, longName, units, dimensions: own }) => (
            <>
              <div class="row">
                <b>{name}</b> <span class="grow">{longName}</span> <span class="muted">{prettyUnits(units)}</span>
              </div>
              <div class="row muted">{own.length > 0 ? `(${own.join(', ')})` : 'no dimensions'}</div>
            </>
          )}
        </ChoiceList>
      </Section>
      <Section title="Coordinates" count={description.coordinates.length}>
        {description.coordinates.map((coordinate) => (
          <Coordinate key={coordinate.name} coordinate={coordinate} />
        ))}
      </Section>
      {variable && (
        <Section title="Attributes of the variable" count={variable.name}>
          <Facts facts={{ type: variable.type, ...variable.attributes }} />
        </Section>
      )}
      {page && description.inventory > 0 && (
        <Section title="Inventory" count={share(page.matches, description.inventory)}>
          <ChoiceList
            label="Inventory"
            items={page.lines}
            count={page.matches}
            onMore={setLineLimit}
            isSelected={({ line, variable: own }) => line === chosenLine && own === selected}
            onSelect={({ line, variable: own, field }) => (setChosenLine(line), onSelect(own, { index: field }))}
          >
            {({ line }) => <span class="mono">{line}</span>}
          </ChoiceList>
        </Section>
      )}
      <Section title="Global attributes" count={Object.keys(attributes).length}>
        <Facts facts={attributes} />
      </Section>
    </aside>
  );
}
