import { Fragment, type JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { listed } from '../../src/errors';
import type { OptionName } from '../../src/options/changes';
import { declarationsOf, GROUPS, type Declaration } from '../../src/options/declaration';
import { choicesOf, isOffered } from '../../src/options/offers';
import { neighbourCount, PICK_OPTIONS, STATION_OPTIONS, type Format } from '../../src/options/options';
import type { ResultsState } from '../../src/protocol';
import { Button, Labelled } from '../shared/controls';
import { useSaved, useSize } from '../shared/hooks';
import type { Form } from './form';
import { host } from './host';
import { OptionControl } from './OptionControl';
import { Aggregates, Observations } from './PerVariable';
import { Selections } from './Selections';
import { SetOptions } from './SetOptions';

const NARROW_PIXELS = 760;

interface Props {
  state: ResultsState;
  format: Format;
  form: Form;
}

export function Control({ name, form }: { name: OptionName; form: Form }): JSX.Element {
  const { options, traits, onChange } = form;
  if (name === 'aggregate') return <Aggregates {...form} />;
  if (name === 'observed') return <Observations {...form} />;
  if (name === 'timezone') {
    const { label, empty } = PICK_OPTIONS.timezone.control;
    return (
      <Labelled text={label}>
        <Button label="Choose the time zone" onClick={() => host.tell('change', 'timezone')}>
          {options.timezone ?? empty}
        </Button>
      </Labelled>
    );
  }
  return (
    <OptionControl
      declaration={PICK_OPTIONS[name]}
      value={name === 'k' ? neighbourCount(options) : options[name]}
      choices={choicesOf(name, options, traits)}
      onChange={(value) => onChange({ [name]: value })}
    />
  );
}

/** The controls of the options that `isWanted` keeps, where the files and the other options leave them a meaning. */
function controlsOf(form: Form, isWanted: (declaration: Declaration) => boolean): JSX.Element[] {
  return declarationsOf(PICK_OPTIONS)
    .filter(
      ([name, declaration]) =>
        declaration.control && isWanted(declaration) && isOffered(name, form.options, form.traits),
    )
    .map(([name]) => <Control key={name} name={name} form={form} />);
}

/** The options that are always in view. */
export function MainOptions({ form }: { form: Form }): JSX.Element {
  const { variables = [], search } = form.options;
  return (
    <>
      <Button label="Choose the variables" onClick={() => host.tell('change', 'variables')}>
        {variables.length > 0 ? listed(variables, 3) : search ? 'Searched fields' : 'All variables'}
      </Button>
      {controlsOf(form, ({ control }) => control?.isMain === true)}
    </>
  );
}

function Files({ state, format, form }: Props): JSX.Element {
  const { stations } = state.spec;
  return (
    <>
      <Button onClick={() => host.tell('change', 'grids')}>Add grid files</Button>
      <Button onClick={() => host.tell('change', 'otherGrids')}>Other grid files</Button>
      <Button label={state.names.coordinates} onClick={() => host.tell('change', 'coordinates')}>
        Choose coordinates file
      </Button>
      <Button onClick={() => host.tell('change', 'stations')}>Other stations</Button>
      {'uri' in stations && <Button onClick={() => host.tell('change', 'columns')}>Position columns</Button>}
      <Button onClick={() => host.tell('copyCommandLine', format)}>Copy as Command Line</Button>
      {'uri' in stations && (
        <OptionControl
          declaration={STATION_OPTIONS.encoding}
          value={stations.encoding}
          onChange={(encoding) => form.onChange({}, String(encoding ?? '').trim())}
        />
      )}
    </>
  );
}

/** Every other option that these files allow, by the question that it answers. A narrow view shows one group at a time. */
export function MoreOptions({ state, format, form }: Props): JSX.Element {
  const holder = useRef<HTMLElement>(null);
  const isNarrow = useSize(holder).width < NARROW_PIXELS;
  const [chosen, setChosen] = useSaved('optionGroup', 'When');
  const selections = <Selections key="select" spec={state.spec} onChange={(select) => form.onChange({ select })} />;
  const groups = [
    ...GROUPS.map((name) => ({
      name,
      controls: [
        ...(name === PICK_OPTIONS.select.group ? [selections] : []),
        ...controlsOf(form, ({ group, control }) => group === name && !control?.isMain),
      ],
    })),
    { name: 'Files', controls: [<Files key="files" state={state} format={format} form={form} />] },
  ].filter(({ controls }) => controls.length > 0);
  const open = groups.find(({ name }) => name === chosen) ?? groups[0];
  return (
    <section class={isNarrow ? 'options narrow' : 'options'} aria-label="Options" ref={holder}>
      {isNarrow ? (
        <>
          <div class="bar groups">
            {groups.map(({ name }) => (
              <button key={name} aria-pressed={name === open.name} onClick={() => setChosen(name)}>
                {name}
              </button>
            ))}
          </div>
          <div class="bar">{open.controls}</div>
          <SetOptions form={form} stations={state.spec.stations} except={open.name} />
        </>
      ) : (
        groups.map(({ name, controls }) => (
          <Fragment key={name}>
            <h2>{name}</h2>
            <div class="bar">{controls}</div>
          </Fragment>
        ))
      )}
    </section>
  );
}
