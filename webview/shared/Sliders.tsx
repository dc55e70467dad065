import type { ComponentChildren, JSX } from 'preact';
import { codeOf, labelOf, placeAmong } from '../../src/dataset/axis';
import type { Label, Labels } from '../../src/dataset/labels';
import { findTyped, textOfCode, type Typed } from '../../src/views/typedLabel';
import type { FieldChoice, Slider } from '../../src/views/types';
import { labelName } from '../../src/views/words';
import { Button } from './controls';
import { ValueBox } from './ValueBox';

interface LabelProps {
  slider: Slider;
  name: string;
  value: Label;
  onChange(value: Label): void;
  children: ComponentChildren;
}

function LabelSlider({ slider, name, value, onChange, children }: LabelProps): JSX.Element {
  const { codes } = slider;
  // Fields without the label come first, and pressure runs from the ground up.
  const first = Number(slider.hasNone);
  const last = first + codes.length - 1;
  const inOrder = (place: number): number => (slider.role === 'pressure' ? codes.length - 1 - place : place);
  const codeAt = (stop: number): number => (stop < first ? NaN : codes[inOrder(stop - first)]);
  const textAt = (stop: number): string => textOfCode(slider, codeAt(stop));
  const place = placeAmong(codes, codeOf(slider, value));
  const index = place < 0 ? 0 : first + inOrder(place);
  const moveTo = (stop: number): void => onChange(labelOf(slider, codeAt(stop)) ?? '');
  const find = (text: string): Typed => {
    if (slider.hasNone && text.trim() === 'none') return { place: 0, isExact: true };
    const found = findTyped(slider, text, codes[Math.max(0, place)]);
    return 'place' in found ? { ...found, place: first + inOrder(found.place) } : found;
  };
  return (
    <span class="slider">
      <span class="muted" title={slider.name}>
        {name}
      </span>
      <Button look="icon" label={`Previous ${name}`} disabled={index === 0} onClick={() => moveTo(index - 1)}>
        ‹
      </Button>
      <input
        type="range"
        aria-label={name}
        aria-valuetext={textAt(index)}
        min={0}
        max={last}
        value={index}
        onInput={(event) => moveTo(Number(event.currentTarget.value))}
      />
      <Button look="icon" label={`Next ${name}`} disabled={index === last} onClick={() => moveTo(index + 1)}>
        ›
      </Button>
      <ValueBox
        label={`Choose or type the ${name}`}
        count={last + 1}
        index={index}
        textAt={textAt}
        find={find}
        onChoose={moveTo}
      />
      {children}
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
  /** A further control, and the name of the slider that it goes with. */
  children?: ComponentChildren;
  beside?: string;
}

/** A control for each label that tells a variable's fields apart: time, level, member. */
export function Sliders({ sliders, shown, pending, onChange, children, beside }: Props): JSX.Element | null {
  const current = (name: string): Label => (name === pending?.changed ? pending.labels?.[name] : shown[name]) ?? '';
  const labels = Object.fromEntries(sliders.map(({ name }) => [name, current(name)]));
  if (sliders.length === 0) return null;
  // An analysis is valid at its run, so its time needs no other word.
  const isAnalysis = shown.time === shown.valid_time && !Object.hasOwn(labels, 'step');
  const all = [...sliders, ...(isAnalysis || shown.valid_time === undefined ? [] : ['valid_time'])];
  return (
    <div class="bar">
      {sliders.map((slider) => (
        <LabelSlider
          key={slider.name}
          slider={slider}
          name={labelName(slider, all)}
          value={current(slider.name)}
          onChange={(value) => onChange({ labels: { ...labels, [slider.name]: value }, changed: slider.name })}
        >
          {slider.name === beside && children}
        </LabelSlider>
      ))}
    </div>
  );
}
