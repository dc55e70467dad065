import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { CoordinateSummary } from '../../src/dataset/dataset';
import type { Description } from '../../src/engine/describe';
import type { Found } from '../../src/search/inventory';
import { counted, messageOf } from '../../src/errors';
import type { FieldChoice } from '../../src/views/types';
import { dateText, withDigits } from '../../src/views/words';
import { Button } from '../shared/controls';
import { withUnits } from '../shared/format';
import { useAnswer, useSaved } from '../shared/hooks';
import { ChoiceList, PAGE } from './ChoiceList';
import { host } from './host';
import { Facts, Section, shareOf } from './Section';
import { Variables } from './Variables';

function Coordinate({ coordinate, onShow }: { coordinate: CoordinateSummary; onShow(): void }): JSX.Element {
  const { name, type, range, units, dimensions, count, values, attributes } = coordinate;
  const more = count > values.length ? `, … (${counted(count, 'value')})` : '';
  const ends = range
    .split(' to ')
    .map((end) => (/^-?\d*\.\d+$/.test(end) ? withDigits(Number(end), 7) : dateText(end)));
  return (
    <div class="coordinate">
      <details>
        <summary>
          <b>{name}</b> <span class="muted">{type}</span>{' '}
          {withUnits(ends.join(' to '), /^-?\d{4,}-/.test(range) ? '' : units)}
        </summary>
        <Facts facts={{ dimensions: dimensions.join(', ') || 'none', ...attributes }} />
        {values.length > 0 && (
          <p class="values mono" tabIndex={0}>
            {values.join(', ') + more}
          </p>
        )}
      </details>
      <Button look="icon" label={`Show values of ${name}`} onClick={onShow}>
        <svg width="14" height="14" viewBox="0 0 14 14" aria-hidden="true">
          <path d="M1.5 2.5h11v9h-11zM1.5 5.5h11M1.5 8.5h11M5.5 2.5v9" fill="none" stroke="currentColor" />
        </svg>
      </Button>
    </div>
  );
}

interface Props {
  onPick(found: Found): void;
  /** Its index among those of an archive. */
  dataset: number;
  description: Description;
  selected?: string;
  /** A variable or a coordinate, with the field where a line of the inventory or a search names one. */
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
  const [pickError, setPickError] = useState<string>();
  const variable = description.variables.find(({ name }) => name === selected);
  const pickFound = (): void =>
    void host.ask('inventory', { dataset, filter, limit: 0, isForPick: true }).then(
      ({ found }) => found && onPick(found),
      (fault: unknown) => setPickError(messageOf(fault)),
    );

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
      <Variables
        description={description}
        filter={filter}
        hits={filter.trim() && page?.filter.trim() ? page.hits : undefined}
        isCurrent={page?.filter === filter}
        error={error ?? pickError}
        selected={selected}
        onFilter={(text) => (setPickError(undefined), setFilter(text))}
        onSelect={onSelect}
        onPick={pickFound}
      />
      <Section title="Coordinates" count={description.coordinates.length}>
        {description.coordinates.map((coordinate) => (
          <Coordinate key={coordinate.name} coordinate={coordinate} onShow={() => onSelect(coordinate.name)} />
        ))}
      </Section>
      {variable && (
        <Section title="Attributes of the variable" count={variable.name}>
          <Facts facts={{ type: variable.type, ...variable.attributes }} />
        </Section>
      )}
      {page && description.inventory > 0 && (
        <Section title="Inventory" count={shareOf(page.matches, description.inventory)}>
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
