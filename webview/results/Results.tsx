import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { counted } from '../../src/errors';
import { bytesText, needText } from '../../src/io/traffic';
import { withChanges } from '../../src/options/changes';
import type { Format, PickOptions } from '../../src/options/options';
import { suggestionsFor } from '../../src/options/suggestions';
import type { PickSpec, ResultsState } from '../../src/protocol';
import { suitsLayout } from '../../src/table/formats';
import { Button, Select } from '../shared/controls';
import { save, useSaved } from '../shared/hooks';
import { Message, ProgressLine } from '../shared/Message';
import { RemedyControls, Suggestions } from './Advice';
import type { Form } from './form';
import { host } from './host';
import { Notices } from './Notices';
import { MainOptions, MoreOptions } from './Options';
import { SetOptions } from './SetOptions';
import { Workbench } from './Workbench';

const FORMATS: [Format, string][] = [
  ['csv', 'CSV'],
  ['excel', 'CSV for Excel'],
  ['excel-semicolon', 'CSV for Excel, decimal commas'],
  ['xlsx', 'Excel workbook'],
  ['parquet', 'Parquet'],
  ['geojson', 'GeoJSON'],
];

interface PhaseProps {
  state: ResultsState;
  format: Format;
  form: Form;
  /** Goes back to the last options that gave a result, where those are others. */
  onUndo?: () => void;
}

function Phase({ state, format, form, onUndo }: PhaseProps): JSX.Element | null {
  const onRun = (): void => form.onChange({});
  if (state.phase === 'tooLarge') {
    // A file of observations is too large only because each of its rows gets every time.
    const ownTimes = suggestionsFor(form.options, form.traits).find(({ name }) => name === 'at');
    return (
      <Message kind="warning">
        <span class="grow">
          This pick would have {counted(state.rowCount, 'row')} and take about {Math.ceil(state.bytes / 2 ** 20)} MB,
          too much to hold. {ownTimes?.text ?? 'Choose fewer fields, or write it straight to a file.'}
        </span>
        {ownTimes && (
          <Button look="primary" onClick={() => form.onChange(ownTimes.changes)}>
            {ownTimes.button}
          </Button>
        )}
        <Button look={ownTimes ? 'secondary' : 'primary'} onClick={() => host.tell('export', format)}>
          Write to a file
        </Button>
      </Message>
    );
  }
  if (state.phase === 'asking') {
    return (
      <Message kind="info">
        <span class="grow">{state.message}</span>
        <Button look="primary" onClick={() => host.tell('proceed', null)}>
          {state.button}
        </Button>
        {onUndo && <Button onClick={onUndo}>Undo</Button>}
      </Message>
    );
  }
  if (state.phase === 'done' && state.isStale) {
    return (
      <Message kind="warning">
        <span class="grow">The files have changed since this pick; these are the earlier values.</span>
        <Button look="primary" onClick={onRun}>
          Run again
        </Button>
      </Message>
    );
  }
  if (state.phase !== 'failed' && state.phase !== 'cancelled') return null;
  return (
    <Message kind={state.phase === 'failed' ? 'error' : 'info'}>
      <span class="grow">{state.phase === 'failed' ? state.message : 'The pick was cancelled.'}</span>
      {state.phase === 'failed' && <RemedyControls remedy={state.remedy} form={form} />}
      {state.phase === 'failed' && onUndo ? (
        <Button onClick={onUndo}>Undo</Button>
      ) : (
        <Button onClick={onRun}>Run again</Button>
      )}
    </Message>
  );
}

/** Whose data it is, and what it cost to fetch. */
function Provenance({ state: { result, need, phase } }: { state: ResultsState }): JSX.Element | null {
  const credits = result?.summary.credits ?? [];
  const cost =
    need &&
    (need.bytes > 0 || need.cachedBytes === 0
      ? `${phase === 'done' ? 'Needed' : 'Needs'} ${needText(need)}`
      : `All ${bytesText(need.cachedBytes)} came from the cache`);
  if (credits.length === 0 && !cost) return null;
  return (
    <footer class="bar muted">
      <span>{credits.join(' ')}</span>
      <span role="status">{cost}</span>
    </footer>
  );
}

function areSame(first: object, second: object): boolean {
  return JSON.stringify(first) === JSON.stringify(second);
}

export function Results(): JSX.Element | null {
  const [state, setState] = useState<ResultsState>();
  const [showsOptions, setShowsOptions] = useSaved('showsOptions', false);
  const [chosenFormat, setFormat] = useSaved<Format | null>('format', null);
  // A state that was sent before the extension saw the last change must not take that change back.
  const unanswered = useRef<PickOptions>();
  const lastGood = useRef<PickSpec>();
  useEffect(() => {
    host.ask('state', null).then(setState, () => {});
    return host.listen((event) => {
      if (event.type !== 'state') return;
      const { state: next } = event;
      setState({ ...next, spec: { ...next.spec, options: unanswered.current ?? next.spec.options } });
    });
  }, []);
  // The extension reads this back after a reload of the window.
  useEffect(() => state && save('spec', state.spec), [JSON.stringify(state?.spec)]);
  if (!state) return null;

  const { spec, names, result, traits } = state;
  const formats = FORMATS.filter(([own]) => suitsLayout(own, spec.options));
  const format = formats.find(([own]) => own === chosenFormat)?.[0] ?? state.format;
  const run = (options: PickOptions, encoding = spec.stations.encoding): void => {
    // The next change may come before the extension has answered this one.
    setState({ ...state, phase: 'running', spec: { ...spec, options } });
    unanswered.current = options;
    const answered = (): void => void (unanswered.current === options && (unanswered.current = undefined));
    host.ask('run', { options, encoding: encoding || undefined }).then(answered, answered);
  };
  const form: Form = {
    options: spec.options,
    traits,
    onChange: (changes, encoding) => run(withChanges(spec.options, changes), encoding),
  };
  if (state.phase === 'done' && !unanswered.current) lastGood.current = spec;
  const good = lastGood.current;
  const canUndo =
    good && !areSame(good.options, spec.options) && areSame({ ...good, options: {} }, { ...spec, options: {} });
  return (
    <main aria-busy={state.phase === 'running'}>
      <header class="bar">
        <span class="grow caption">
          <h1>{names.grids}</h1>
          <span class="muted">at {names.stations}</span>
        </span>
        <span class="group">
          <Select label="Export format" value={format} options={formats} onChange={setFormat} />
          <Button look="primary" disabled={!result} onClick={() => host.tell('export', format)}>
            Export
          </Button>
        </span>
      </header>
      <div class="bar">
        <MainOptions form={form} />
        <Button onClick={() => setShowsOptions(!showsOptions)}>
          {showsOptions ? 'Fewer options' : 'More options'}
        </Button>
        {state.phase === 'running' && (
          <span class="group running">
            <ProgressLine progress={state.progress} fallback="Picking" />
            <Button onClick={() => host.tell('cancel', null)}>Cancel</Button>
          </span>
        )}
      </div>
      {showsOptions ? (
        <MoreOptions state={state} format={format} form={form} />
      ) : (
        <SetOptions form={form} stations={spec.stations} />
      )}
      <Phase state={state} format={format} form={form} onUndo={canUndo ? () => run(good.options) : undefined} />
      {result && <Notices notices={result.summary.notices} form={form} />}
      {result && <Suggestions notices={result.summary.notices} form={form} />}
      {result && <Workbench id={result.id} summary={result.summary} />}
      <Provenance state={state} />
    </main>
  );
}
