import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { codeOf, labelOf, placeAmong } from '../../src/dataset/axis';
import type { Frame } from '../../src/views/map/types';
import type { FieldChoice, Slider } from '../../src/views/types';
import { Button } from '../shared/controls';
import { Sliders } from '../shared/Sliders';
import type { MapState } from './useMap';

/** A time shows for this long, and the last for twice as long, so that the loop's end can be seen. */
const STEP_MS = 450;

interface Props {
  map: MapState<Frame>;
  /** The field that was asked for. */
  wanted: FieldChoice;
  isPlaying: boolean;
  setPlaying(isPlaying: boolean): void;
  onChoose(field: FieldChoice): void;
}

/** Of a run and a lead, the lead. */
export function timeSlider(frame: Frame | undefined): Slider | undefined {
  return frame?.sliders.findLast(({ role, codes }) => role === 'time' && codes.length > 1);
}

/** The field at the next time, as the sliders would ask for it. After the last comes the first. */
export function nextField({ sliders, labels }: Frame, times: Slider): { field: FieldChoice; isFirst: boolean } {
  const { name, codes } = times;
  const next = (placeAmong(codes, codeOf(times, labels[name])) + 1) % codes.length;
  const kept = Object.fromEntries(sliders.map((slider) => [slider.name, labels[slider.name] ?? '']));
  return { field: { labels: { ...kept, [name]: labelOf(times, codes[next]) }, changed: name }, isFirst: next === 0 };
}

/** A map's sliders, and a button that plays through its times. A slow field is waited for, and none is skipped. */
export function FieldControls({ map, wanted, isPlaying, setPlaying, onChoose }: Props): JSX.Element | null {
  const { result: frame, isPending, error } = map;
  const times = timeSlider(frame);
  const steppedAt = useRef(0);
  useEffect(() => {
    if (!isPlaying || isPending) return;
    if (!frame || !times || error) return setPlaying(false);
    const { field, isFirst } = nextField(frame, times);
    const step = (): void => {
      steppedAt.current = performance.now();
      onChoose(field);
    };
    const timer = setTimeout(step, steppedAt.current + (isFirst ? 2 : 1) * STEP_MS - performance.now());
    return () => clearTimeout(timer);
  }, [isPlaying, isPending, frame]);
  if (!frame) return null;
  return (
    <Sliders
      sliders={frame.sliders}
      shown={frame.labels}
      beside={times?.name}
      pending={isPending ? wanted : undefined}
      onChange={(field) => (setPlaying(false), onChoose(field))}
    >
      {times && (
        <Button look="icon" label={isPlaying ? 'Pause' : 'Play through time'} onClick={() => setPlaying(!isPlaying)}>
          <svg class="play" viewBox="0 0 12 12" aria-hidden="true">
            <path d={isPlaying ? 'M2 1h3v10H2zM7 1h3v10H7z' : 'M2 1l9 5-9 5z'} />
          </svg>
        </Button>
      )}
    </Sliders>
  );
}
