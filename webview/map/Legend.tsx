import type { JSX, RefObject } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { ColourScale, Frame } from '../../src/views/map/types';
import type { Range } from '../../src/views/types';
import { Button, Select, TextField } from '../shared/controls';
import type { Theme } from '../shared/theme';
import { ColourBar } from './ColourBar';
import { COLOUR_MAPS, coloursOf, type ColourMap } from './colours';
import type { MapState } from './useMap';

interface Props {
  map: MapState<Frame>;
  scale: ColourScale;
  /** The extremes, and a line for each thing that is drawn over the colours. */
  lines: string[];
  theme: Theme;
  bar: RefObject<HTMLCanvasElement>;
  onSave(): void;
}

const COLOUR_CHOICES = (['automatic', ...Object.keys(COLOUR_MAPS)] as ColourMap[]).map((name) => [name, name] as const);

function RangeFields({ map, scale }: { map: MapState<Frame>; scale: ColourScale }): JSX.Element {
  // Counting refusals makes the fields anew, which puts the last good numbers back.
  const [refusals, setRefusals] = useState(0);
  const commit = (end: 0 | 1, text: string): void => {
    // The frame with the other end's new value may not have come yet.
    const current = map.range ?? scale.range;
    const range = current.with(end, Number(text.replace(',', '.'))) as Range;
    const span = current[1] - current[0];
    if (range[0] >= range[1]) range[1 - end] = Number((range[end] + (end === 0 ? span : -span)).toPrecision(12));
    if (text.trim() !== '' && range.every(Number.isFinite)) return map.setRange(range);
    if (text.trim() === '') map.setRange(undefined);
    setRefusals(refusals + 1);
  };
  const size = Math.max(4, ...scale.range.map((end) => String(end).length + 1));
  return (
    <span class="group" key={refusals}>
      <TextField
        label="Low end of the colours"
        size={size}
        value={String(scale.range[0])}
        onCommit={(text) => commit(0, text)}
      />
      <TextField
        label="High end of the colours"
        size={size}
        value={String(scale.range[1])}
        onCommit={(text) => commit(1, text)}
      />
      {map.range && <Button onClick={() => map.setRange(undefined)}>Automatic</Button>}
    </span>
  );
}

/** What a map's colours and lines mean, and the controls of the colours. */
export function Legend({ map, scale, lines, theme, bar, onSave }: Props): JSX.Element {
  const colours = useMemo(() => coloursOf(scale, map.colourMap, theme.isDark), [scale, map.colourMap, theme]);
  return (
    <>
      <div class="bar">
        <ColourBar scale={scale} colours={colours} extremes={map.result?.extremes} theme={theme} canvas={bar} />
        <span class="group">
          {!scale.categories && <RangeFields map={map} scale={scale} />}
          <Select
            label="Colour map"
            value={map.colourMap}
            options={COLOUR_CHOICES}
            onChange={map.setColourMap}
            opensUp
          />
          <Button label="Save the map as PNG" onClick={onSave}>
            PNG
          </Button>
        </span>
      </div>
      {lines.map((line, index) => (
        <p key={index} class="muted map-fact">
          {line}
        </p>
      ))}
    </>
  );
}
