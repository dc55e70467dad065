import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Labels } from '../../src/dataset/labels';
import type { Description, VariableSummary } from '../../src/engine/describe';
import type { Progress } from '../../src/io/work';
import { inInterfaceWords } from '../../src/options/remedy';
import type { MapStation } from '../../src/protocol';
import type { FieldChoice } from '../../src/views/types';
import { Numbers } from '../numbers/Numbers';
import { Button, Select } from '../shared/controls';
import { useAnswer, useSaved } from '../shared/hooks';
import { FailureMessage, Message, ProgressLine } from '../shared/Message';
import { Tabs } from '../shared/Tabs';
import { FieldMap } from './FieldMap';
import { host } from './host';
import { NoMap } from './NoMap';
import { Structure } from './Structure';
import { Warnings } from './Warnings';

const VIEWS = [
  ['map', 'Map'],
  ['numbers', 'Numbers'],
] as const;
/** What people look for first, where a file has hundreds of variables. */
const FAVOURITES = ['t2m', 'T2', 'tas', 'sst'];

/** Where nothing has a map: data before bounds and text, and then the most dimensions. */
function interestOf({ refusal, dimensions }: VariableSummary): number {
  return (refusal?.remedy?.coordinates !== undefined && dimensions.length > 0 ? 100 : 0) + dimensions.length;
}

function firstName({ variables, coordinates }: Description): string | undefined {
  const drawable = variables.filter(({ refusal }) => !refusal);
  const first =
    drawable.find(({ name }) => FAVOURITES.includes(name)) ??
    drawable.find(({ name, longName }) => !/mask|\blsm\b/i.test(`${name} ${longName}`)) ??
    drawable.at(0) ??
    [...variables].sort((a, b) => interestOf(b) - interestOf(a)).at(0) ??
    coordinates.at(0);
  return first?.name;
}

function NothingShown({ first, onShow }: { first?: string; onShow(): void }): JSX.Element {
  if (first === undefined) return <Message kind="info">This file has no variables.</Message>;
  return (
    <div class="nothing-shown">
      <p class="muted">No values have been fetched yet. Choose a variable, and only its field is fetched.</p>
      <Button onClick={onShow}>{`Show ${first}`}</Button>
    </div>
  );
}

export function Editor(): JSX.Element {
  const [version, setVersion] = useState(0);
  const [progress, setProgress] = useState<Progress>();
  const [datasetIndex, setDatasetIndex] = useSaved('dataset', 0);
  const [chosen, setChosen] = useSaved<{ variable?: string; field: FieldChoice }>('field', { field: {} });
  const [stations, setStations] = useSaved<MapStation[]>('stations', []);
  const [view, setView] = useSaved<'map' | 'numbers'>('view', 'map');
  const shownLabels = useRef<Labels>();
  const { result: descriptions, error, question } = useAnswer(() => host.ask('describe', null), [version]);
  useEffect(
    () =>
      host.listen((event) => {
        if (event.type === 'fileChanged') setVersion((last) => last + 1);
        // Once the file is open, progress is that of a view's own reading.
        else if (event.type === 'progress' && !descriptions) setProgress(event.progress);
      }),
    [descriptions],
  );

  if (!descriptions) {
    return (
      <main>
        {question ? (
          <FailureMessage question={question} />
        ) : error ? (
          <Message kind="error">
            <span class="grow">{error}</span>
            <Button onClick={() => setVersion(version + 1)}>Try again</Button>
          </Message>
        ) : (
          <div class="bar">
            <ProgressLine progress={progress} fallback="Opening" />
          </div>
        )}
      </main>
    );
  }
  const dataset = datasetIndex < descriptions.length ? datasetIndex : 0;
  const description = descriptions[dataset];
  const isKnown = [...description.variables, ...description.coordinates].some(({ name }) => name === chosen.variable);
  const first = firstName(description);
  // A remote field is fetched only once it is chosen.
  const selected = isKnown ? chosen.variable : description.isRemote ? undefined : first;
  const variable = description.variables.find(({ name }) => name === selected);
  const hasMap = variable !== undefined && !variable.refusal;
  const current = (): Labels | undefined => (hasMap && view === 'map' && shownLabels.current) || chosen.field.labels;
  const onChoose = (field: FieldChoice): void => setChosen({ variable: selected, field });
  return (
    <main>
      <header class="bar">
        <span class="grow caption">
          <h1>{description.name}</h1>
          <span class="muted">{description.format}</span>
        </span>
        {descriptions.length > 1 && (
          <Select
            label="File in the archive"
            value={dataset}
            options={descriptions.map(({ name }, index) => [index, name.replace(/.*\//, '')])}
            onChange={setDatasetIndex}
          />
        )}
        {hasMap && <Tabs label="Views of the variable" tabs={VIEWS} selected={view} onChange={setView} />}
        <Button
          look="primary"
          onClick={() => host.tell('pick', { variable: variable?.name, labels: current(), offered: stations })}
        >
          Pick Points
        </Button>
      </header>
      <Warnings texts={[...description.problems, ...description.cautions.map(inInterfaceWords)]} />
      <div class="columns">
        <Structure
          onPick={(found) => host.tell('pick', { ...found, offered: stations })}
          dataset={dataset}
          description={description}
          selected={selected}
          onSelect={(name, field) =>
            setChosen({ variable: name, field: { ...field, labels: { ...current(), ...field?.labels } } })
          }
        />
        {hasMap && view === 'map' ? (
          <FieldMap
            field={{ dataset, variable: variable.name, field: chosen.field }}
            source={descriptions}
            isRemote={description.isRemote}
            stations={stations}
            setStations={setStations}
            onChoose={onChoose}
            onShown={(labels) => (shownLabels.current = labels)}
          />
        ) : (
          <section class="numbers" aria-label="Numbers">
            {selected === undefined ? (
              <NothingShown first={first} onShow={() => setChosen({ variable: first, field: {} })} />
            ) : (
              <Numbers
                key={`${dataset} ${selected}`}
                field={{ dataset, variable: selected, field: chosen.field }}
                source={descriptions}
                noMap={variable?.refusal && <NoMap refusal={variable.refusal} description={description} />}
                onChoose={onChoose}
              />
            )}
          </section>
        )}
      </div>
      {description.credits.length > 0 && <footer class="bar muted">{description.credits.join(' ')}</footer>}
    </main>
  );
}
