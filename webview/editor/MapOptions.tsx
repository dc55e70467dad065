import type { JSX } from 'preact';
import type { FieldFrame, MapQuery, ScaleKind } from '../../src/views/map/types';
import type { FieldChoice, Stepped } from '../../src/views/types';
import { shortened } from '../../src/views/words';
import { timeSlider } from '../map/FieldControls';
import type { MapState } from '../map/useMap';
import { Labelled, Select, TextField } from '../shared/controls';
import { Sliders } from '../shared/Sliders';
import { host } from './host';

export type MapLayers = Omit<MapQuery, 'ref'>;

interface Props {
  map: MapState<FieldFrame>;
  frame: FieldFrame;
  layers: MapLayers;
  onChange(changes: MapLayers): void;
}

const KINDS: [ScaleKind | undefined, string][] = [
  [undefined, 'automatic'],
  ['sequential', 'linear'],
  ['logarithmic', 'logarithmic'],
  ['diverging', 'around zero'],
  ['rain', 'steps'],
  ['category', 'categories'],
];
const LONGEST_CHOICE = 34;

function Contours({ frame, layers: { contours }, onChange }: Props): JSX.Element {
  const others = frame.offers.contours.map(({ name, longName }): [string, string] => [
    name,
    shortened(`${name} ${longName}`.trim(), LONGEST_CHOICE),
  ]);
  const setInterval = (text: string): void => {
    const interval = Number(text.replace(',', '.'));
    onChange({ contours: { ...contours, interval: interval > 0 && interval < Infinity ? interval : undefined } });
  };
  return (
    <Labelled text="Contours">
      <Select<string | boolean>
        label="Contours"
        value={contours ? (contours.variable ?? true) : false}
        options={[[false, 'none'], [true, 'of this field'], ...others]}
        onChange={(choice) =>
          onChange({ contours: choice === false ? undefined : choice === true ? {} : { variable: choice } })
        }
      />
      {contours && (
        <TextField
          label="Interval of the contours"
          placeholder="interval"
          size={6}
          value={String(contours.interval ?? '')}
          onCommit={setInterval}
        />
      )}
    </Labelled>
  );
}

function Difference({ frame, layers: { minus, other }, onChange }: Props): JSX.Element {
  const choose = async (choice: string): Promise<void> => {
    if (choice !== 'choose')
      return onChange({
        minus: choice === 'none' ? undefined : { isPrevious: choice === 'previous' },
        other: undefined,
      });
    const chosen = await host.ask('chooseOtherFile', null);
    // Even with no answer, the page is drawn again, which puts the list back on its last choice.
    onChange(chosen ? { minus: {}, other: chosen } : {});
  };
  const ofTime = [
    ['previous', 'the time before'],
    ['time', 'a chosen time'],
  ] as const;
  return (
    <Labelled text="Subtract">
      <Select<string>
        label="Subtract"
        value={!minus ? 'none' : other ? 'file' : minus.isPrevious ? 'previous' : 'time'}
        options={[
          ['none', 'nothing'],
          ...(timeSlider(frame) || (minus && !other) ? ofTime : []),
          ...(other ? [['file', shortened(other.name, LONGEST_CHOICE)] as const] : []),
          ['choose', 'another file…'],
        ]}
        onChange={(choice) => void choose(choice)}
      />
    </Labelled>
  );
}

function OwnSliders({
  of,
  stepped,
  onChange,
}: {
  of: string;
  stepped?: Stepped;
  onChange(choice: FieldChoice): void;
}): JSX.Element | null {
  if (!stepped?.sliders.length) return null;
  return (
    <div class="own-sliders" role="group" aria-label={of}>
      <span class="muted">{of}:</span>
      <Sliders sliders={stepped.sliders} shown={stepped.labels} onChange={onChange} />
    </div>
  );
}

/** The controls that a first look at a file does without. */
export function MapOptions(props: Props): JSX.Element {
  const { map, frame, layers, onChange } = props;
  const { contours, hasWind, hasDifference } = frame.offers;
  return (
    <div class="map-options" role="group" aria-label="Options of the map">
      <div class="bar">
        <Labelled text="Scale">
          <Select label="Scale" value={map.kind} options={KINDS} onChange={map.setKind} />
        </Labelled>
        {contours.length > 0 && <Contours {...props} />}
        {hasWind && (
          <Labelled text="Wind">
            <Select
              label="Wind"
              value={layers.wind}
              options={[
                [undefined, 'none'],
                ['arrows', 'arrows'],
                ['barbs', 'barbs'],
              ]}
              onChange={(wind) => onChange({ wind })}
            />
          </Labelled>
        )}
        {hasDifference && <Difference {...props} />}
      </div>
      <OwnSliders
        of="Contours"
        stepped={frame.contours}
        onChange={(field) => onChange({ contours: { ...layers.contours, field } })}
      />
      <OwnSliders of="Subtracted" stepped={frame.minus} onChange={(time) => onChange({ minus: { time } })} />
    </div>
  );
}
