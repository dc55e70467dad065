import type { JSX } from 'preact';
import { listed } from '../../src/errors';
import { CHOICES, neighbourCount, type PickOptions } from '../../src/pick/options';
import type { ResultsState } from '../../src/protocol';
import type { Format } from '../../src/table/formats';
import { Button, Checkbox, Labelled, Select, TextField } from '../shared/controls';
import { host } from './host';
import { Selections } from './Selections';

type OnChange = (changes: Partial<PickOptions>, encoding?: string) => void;

const named = <Value extends string>(values: readonly Value[]): [Value, string][] =>
  values.map((value) => [value, value]);

/** Text that is no number becomes one that the pick refuses, with its own message. JSON has no NaN. */
function toNumber(text: string): number | undefined {
  const value = Number(text.replace(',', '.'));
  return text.trim() === '' ? undefined : Number.isFinite(value) ? value : -1;
}

/** The options that are always in view. */
export function MainOptions({ options, onChange }: { options: PickOptions; onChange: OnChange }): JSX.Element {
  const { method = 'nearest', variables = [] } = options;
  return (
    <>
      <Button label="Choose the variables" onClick={() => host.tell('change', 'variables')}>
        {variables.length > 0 ? listed(variables, 3) : options.search ? 'Searched fields' : 'All variables'}
      </Button>
      <Labelled text="Method">
        <Select
          label="Method"
          value={method}
          options={named(CHOICES.method)}
          onChange={(next) =>
            onChange({
              method: next,
              k: undefined,
              ...(next === 'bilinear' && { stat: undefined, surface: undefined }),
            })
          }
        />
      </Labelled>
      {method !== 'bilinear' && (
        <Labelled text="k">
          <TextField
            label="k, the number of neighbours"
            size={2}
            value={String(neighbourCount(options))}
            onCommit={(text) => onChange({ k: toNumber(text) })}
          />
        </Labelled>
      )}
      <Labelled text="Units">
        <Select
          label="Units"
          value={options.units ?? 'stored'}
          options={[
            ['stored', 'as stored'],
            ['metric', '°C, m/s, hPa, mm'],
            ['us', '°F, mph, inHg, in'],
          ]}
          onChange={(units) => onChange({ units })}
        />
      </Labelled>
      <Labelled text="Layout">
        <Select
          label="Layout"
          value={options.layout ?? 'wide'}
          options={named(CHOICES.layout)}
          onChange={(layout) => onChange({ layout })}
        />
      </Labelled>
    </>
  );
}

/** Every other option of the command line. Each change runs the pick again. */
export function MoreOptions({
  state,
  format,
  onChange,
}: {
  state: ResultsState;
  format: Format;
  onChange: OnChange;
}): JSX.Element {
  const { options, stations } = state.spec;
  const isBilinear = options.method === 'bilinear';
  const commitMissing = (text: string): void =>
    onChange({
      missing: text
        .split(/[\s,;]+/)
        .filter(Boolean)
        .map(Number),
    });
  return (
    <section class="options" aria-label="Options">
      <h2>Fields</h2>
      <div class="bar">
        <Selections spec={state.spec} onChange={(select) => onChange({ select })} />
        <Labelled text="Search">
          <TextField
            label="Search the inventory by regular expression"
            placeholder=":(?:TMP|DPT):2 m"
            size={16}
            value={options.search ?? ''}
            onCommit={(search) => onChange({ search: search || undefined })}
          />
        </Labelled>
        <Labelled text="Missing values">
          <TextField
            label="Stored values that mean no data"
            placeholder="none"
            size={9}
            value={options.missing?.join(', ') ?? ''}
            onCommit={commitMissing}
          />
        </Labelled>
      </div>
      <h2>Cells</h2>
      <div class="bar">
        <Labelled text="Within">
          <TextField
            label="Maximum distance in km; 0 is no limit"
            placeholder="auto"
            size={4}
            value={String(options.maxDistance ?? '')}
            onCommit={(text) => onChange({ maxDistance: toNumber(text) })}
          />
          km
        </Labelled>
        {!isBilinear && (
          <>
            <Labelled text="Statistic">
              <Select
                label="Statistic of the k nearest cells"
                value={options.stat}
                options={[[undefined, 'none'], ...named(CHOICES.stat)]}
                onChange={(stat) => onChange({ stat })}
              />
            </Labelled>
            <Labelled text="Surface">
              <Select
                label="Surface"
                value={options.surface}
                options={[
                  [undefined, 'any cell'],
                  ['land', 'land'],
                  ['sea', 'sea'],
                  ['valid', 'cells with a value'],
                ]}
                onChange={(surface) => onChange({ surface })}
              />
            </Labelled>
          </>
        )}
        <Checkbox checked={options.neighbors ?? false} onChange={(neighbors) => onChange({ neighbors })}>
          A row for each neighbour
        </Checkbox>
      </div>
      <h2>Corrections</h2>
      <div class="bar">
        <Checkbox checked={options.wind ?? false} onChange={(wind) => onChange({ wind })}>
          Wind: east and north, speed and direction
        </Checkbox>
        <Labelled text="Temperature at the elevation in">
          <Select
            label="Column of elevations"
            value={options.elevation}
            options={[
              [undefined, 'no column'],
              ...named([...new Set([...state.stationColumns, ...(options.elevation ? [options.elevation] : [])])]),
            ]}
            onChange={(elevation) => onChange({ elevation })}
          />
        </Labelled>
      </div>
      <h2>Files</h2>
      <div class="bar">
        <span class="group wraps">
          <Button onClick={() => host.tell('change', 'grids')}>Add grid files</Button>
          <Button onClick={() => host.tell('change', 'otherGrids')}>Other grid files</Button>
          <Button label={state.names.coordinates} onClick={() => host.tell('change', 'coordinates')}>
            Choose coordinates file
          </Button>
          <Button onClick={() => host.tell('change', 'stations')}>Other stations</Button>
          {'uri' in stations && <Button onClick={() => host.tell('change', 'columns')}>Position columns</Button>}
          <Button onClick={() => host.tell('copyCommandLine', format)}>Copy as Command Line</Button>
        </span>
        {'uri' in stations && (
          <Labelled text="Encoding">
            <TextField
              label="Encoding of the station file"
              placeholder="automatic"
              size={10}
              value={stations.encoding ?? ''}
              onCommit={(encoding) => onChange({}, encoding.trim())}
            />
          </Labelled>
        )}
      </div>
    </section>
  );
}
