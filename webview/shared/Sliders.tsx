import type { JSX } from 'preact';
import { codeOf, labelOf, placeAmong } from '../../src/dataset/axis';
import type { Label, Labels } from '../../src/dataset/labels';
import type { FieldChoice, Slider } from '../../src/views/types';
import { Button } from './controls';
import { withUnits } from './format';

function LabelSlider({
  slider,
  value,
  onChange,
}: {
  slider: Slider;
  value: Label;
  onChange(value: Label): void;
}): JSX.Element {
  const { name, units, codes } = slider;
  // Fields without the label come first.
  const first = Number(slider.hasNone);
  const last = first + codes.length - 1;
  const index = Math.max(0, first + placeAmong(codes, codeOf(slider, value)));
  const moveTo = (place: number): void => onChange(labelOf(slider, place < first ? NaN : codes[place - first]) ?? '');
  const text = value === '' ? 'none' : withUnits(value, units.includes(' since ') ? '' : units);
  return (
    <span class="slider">
      <span class="muted">{name}</span>
      <Button look="icon" label={`Previous ${name}`} disabled={index === 0} onClick={() => moveTo(index - 1)}>
        ‹
      </Button>
      <input
        type="range"
        aria-label={name}
        aria-valuetext={text}
        min={0}
        max={last}
        value={index}
        onInput={(event) => moveTo(Number(event.currentTarget.value))}
      />
      <Button look="icon" label={`Next ${name}`} disabled={index === last} onClick={() => moveTo(index + 1)}>
        ›
      </Button>
      <span>{text}</span>
    </span>
  );
}

interface Props {
  sliders: Slider[];
  /** Those of the field on the map. */
  shown: Labels;
  /** The field that is on its way, whose labels the sliders already show. */
  pending?: FieldChoice;
  onChange(choice: FieldChoice): void;
}

/** A control for each label that tells a variable's fields apart: time, level, member. */
export function Sliders({ sliders, shown, pending, onChange }: Props): JSX.Element | null {
  const current = (name: string): Label => (name === pending?.changed ? pending.labels?.[name] : shown[name]) ?? '';
  const labels = Object.fromEntries(sliders.map(({ name }) => [name, current(name)]));
  if (sliders.length === 0) return null;
  return (
    <div class="bar">
      {sliders.map((slider) => (
        <LabelSlider
          key={slider.name}
          slider={slider}
          value={current(slider.name)}
          onChange={(value) => onChange({ labels: { ...labels, [slider.name]: value }, changed: slider.name })}
        />
      ))}
    </div>
  );
}
