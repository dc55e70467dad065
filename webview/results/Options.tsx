import { Fragment, type JSX } from 'preact';
import { listed } from '../../src/errors';
import { declarationsOf, GROUPS, type Declaration, type Group, type OptionValue } from '../../src/options/declaration';
import {
  neighbourCount,
  PICK_OPTIONS,
  STATION_OPTIONS,
  type Format,
  type PickOptions,
} from '../../src/options/options';
import type { ResultsState } from '../../src/protocol';
import { Button } from '../shared/controls';
import { host } from './host';
import { OptionControl } from './OptionControl';
import { Selections } from './Selections';

type OnChange = (changes: Partial<PickOptions>, encoding?: string) => void;

/** The declared options that `isWanted` keeps, unless another option leaves them no meaning. Each change runs the pick again. */
function Controls({
  options,
  columns,
  isWanted,
  onChange,
}: {
  options: PickOptions;
  columns?: string[];
  isWanted(declaration: Declaration): boolean;
  onChange: OnChange;
}): JSX.Element {
  const declarations = declarationsOf(PICK_OPTIONS);
  const change = (name: keyof PickOptions, value: OptionValue | undefined): void => {
    // What the new value leaves no meaning goes with it, and each method has its own number of neighbours.
    const moot = declarations.filter(
      ([other, { notWith }]) => (notWith?.[0] === name && notWith[1] === value) || (other === 'k' && name === 'method'),
    );
    onChange({ ...Object.fromEntries(moot.map(([other]) => [other, undefined])), [name]: value });
  };
  const isMoot = ({ notWith }: Declaration): boolean =>
    notWith !== undefined && options[notWith[0] as keyof PickOptions] === notWith[1];
  return (
    <>
      {declarations
        .filter(([, declaration]) => isWanted(declaration) && !isMoot(declaration))
        .map(([name, declaration]) => (
          <OptionControl
            key={name}
            declaration={declaration}
            value={name === 'k' ? neighbourCount(options) : options[name]}
            columns={columns}
            onChange={(value) => change(name, value)}
          />
        ))}
    </>
  );
}

/** The options that are always in view. */
export function MainOptions({ options, onChange }: { options: PickOptions; onChange: OnChange }): JSX.Element {
  const { variables = [] } = options;
  return (
    <>
      <Button label="Choose the variables" onClick={() => host.tell('change', 'variables')}>
        {variables.length > 0 ? listed(variables, 3) : options.search ? 'Searched fields' : 'All variables'}
      </Button>
      <Controls options={options} isWanted={({ control }) => control?.isMain === true} onChange={onChange} />
    </>
  );
}

/** Every other option of the command line. */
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
  const isIn = (group: Group) => (declaration: Declaration) =>
    declaration.group === group && declaration.control !== undefined && !declaration.control.isMain;
  const groups = GROUPS.filter((group) => Object.values(PICK_OPTIONS).some(isIn(group)));
  return (
    <section class="options" aria-label="Options">
      {groups.map((group) => (
        <Fragment key={group}>
          <h2>{group}</h2>
          <div class="bar">
            {group === PICK_OPTIONS.select.group && (
              <Selections spec={state.spec} onChange={(select) => onChange({ select })} />
            )}
            <Controls options={options} columns={state.stationColumns} isWanted={isIn(group)} onChange={onChange} />
          </div>
        </Fragment>
      ))}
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
          <OptionControl
            declaration={STATION_OPTIONS.encoding}
            value={stations.encoding}
            onChange={(encoding) => onChange({}, String(encoding ?? '').trim())}
          />
        )}
      </div>
    </section>
  );
}
