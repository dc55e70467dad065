import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Description, VariableSummary } from '../../src/engine/describe';
import type { Progress } from '../../src/io/work';
import { inInterfaceWords } from '../../src/options/remedy';
import type { MapStation } from '../../src/protocol';
import type { FieldChoice } from '../../src/views/types';
import { Button, Select } from '../shared/controls';
import { useAnswer, useSaved } from '../shared/hooks';
import { Message, ProgressLine } from '../shared/Message';
import { FieldMap } from './FieldMap';
import { host } from './host';
import { Structure } from './Structure';

/** What people look for first, where a file has hundreds of variables. */
const FAVOURITES = ['t2m', 'T2', 'tas', 'sst'];

function firstVariable({ variables }: Description): VariableSummary | undefined {
  const drawable = variables.filter(({ refusal }) => !refusal);
  return (
    drawable.find(({ name }) => FAVOURITES.includes(name)) ??
    drawable[0] ??
    variables.reduce<VariableSummary | undefined>(
      (best, next) => (best && best.dimensions.length >= next.dimensions.length ? best : next),
      undefined,
    )
  );
}

export function Editor(): JSX.Element {
  const [version, setVersion] = useState(0);
  const [progress, setProgress] = useState<Progress>();
  const [datasetIndex, setDatasetIndex] = useSaved('dataset', 0);
  const [chosen, setChosen] = useSaved<{ variable?: string; field: FieldChoice }>('field', { field: {} });
  const [stations, setStations] = useSaved<MapStation[]>('stations', []);
  const { result: descriptions, error } = useAnswer(() => host.ask('describe', null), [version]);
  useEffect(
    () =>
      host.listen((event) =>
        event.type === 'progress' ? setProgress(event.progress) : setVersion((last) => last + 1),
      ),
    [],
  );

  if (!descriptions) {
    return (
      <main>
        {error ? (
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
  const variable = description.variables.find(({ name }) => name === chosen.variable) ?? firstVariable(description);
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
        <Button look="primary" onClick={() => host.tell('pick', { variable: variable?.name, offered: stations })}>
          Pick Points
        </Button>
      </header>
      {[...description.problems, ...description.cautions.map(inInterfaceWords)].slice(0, 3).map((text) => (
        <Message key={text} kind="warning">
          {text}
        </Message>
      ))}
      <div class="columns">
        <Structure
          onPick={(found) => host.tell('pick', { ...found, offered: stations })}
          dataset={dataset}
          description={description}
          selected={variable?.name}
          onSelect={(name, field) => setChosen({ variable: name, field: field ?? { labels: chosen.field.labels } })}
        />
        {variable && !variable.refusal ? (
          <FieldMap
            field={{ dataset, variable: variable.name, field: chosen.field }}
            source={descriptions}
            stations={stations}
            setStations={setStations}
            onChoose={(field) => setChosen({ variable: variable.name, field })}
          />
        ) : (
          <section class="map" aria-label="Map">
            <Message kind="info">
              <span class="grow">
                {variable?.refusal ? inInterfaceWords(variable.refusal) : 'This file has no variables.'}
              </span>
              {(description.needsPositions || variable?.refusal?.remedy?.coordinates !== undefined) && (
                <Button onClick={() => host.tell('chooseCoordinates', null)}>Choose coordinates file</Button>
              )}
            </Message>
          </section>
        )}
      </div>
    </main>
  );
}
