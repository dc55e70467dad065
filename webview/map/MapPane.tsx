import type { ComponentChildren, JSX, RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { describeLabels } from '../../src/dataset/labels';
import type { ColourScale, Frame } from '../../src/views/map/types';
import type { Range } from '../../src/views/types';
import { prepare, toPng } from '../shared/canvas';
import { Button, Select, TextField } from '../shared/controls';
import { Message } from '../shared/Message';
import { useTheme, type Theme } from '../shared/theme';
import { ColourBar } from './ColourBar';
import { COLOUR_MAPS, paletteOf, type ColourMap } from './colours';
import { drawField, toImage } from './draw';
import { useGestures, ZOOM_STEP, type Pointer } from './gestures';
import type { MapState } from './useMap';
import type { View } from './view';

export type Overlay = (context: CanvasRenderingContext2D, view: View, palette: string[], theme: Theme) => void;

interface Props {
  map: MapState<Frame>;
  /** The element whose size the map was asked for in. */
  area: RefObject<HTMLDivElement>;
  /** Set where the colours are the stations' own; the field is then grey. */
  overlayScale?: ColourScale;
  overlay: Overlay;
  readout: ComponentChildren;
  /** What a click does, for the keyboard's help. */
  clickHint: string;
  onHover(pointer: Pointer | undefined): void;
  onClick(pointer: Pointer): void;
  onSave(bytes: Uint8Array): void;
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
  return (
    <span class="group" key={refusals}>
      <TextField
        label="Low end of the colours"
        size={4}
        value={String(scale.range[0])}
        onCommit={(text) => commit(0, text)}
      />
      <TextField
        label="High end of the colours"
        size={4}
        value={String(scale.range[1])}
        onCommit={(text) => commit(1, text)}
      />
      {map.range && <Button onClick={() => map.setRange(undefined)}>Automatic</Button>}
    </span>
  );
}

/** A field with its outlines, its colour bar and the controls for both. */
export function MapPane({
  map,
  area,
  overlayScale,
  overlay,
  readout,
  clickHint,
  onHover,
  onClick,
  onSave,
}: Props): JSX.Element {
  const { result: frame, view, outlines, colourMap, move } = map;
  const theme = useTheme();
  const [canvas, bar] = [useRef<HTMLCanvasElement>(null), useRef<HTMLCanvasElement>(null)];
  const scale = overlayScale ?? frame?.scale;
  const palette = useMemo(() => (scale ? paletteOf(scale, colourMap) : []), [scale, colourMap]);
  const image = useMemo(
    () => frame && toImage(frame, overlayScale ? paletteOf(frame.scale, 'grey') : palette),
    [frame, palette],
  );
  const gestures = useGestures(view, { move, hover: onHover, click: onClick });

  // The field and its lines are kept as a picture, so that a hover redraws only what lies over them.
  const base = useMemo(() => {
    const picture = document.createElement('canvas');
    if (view && frame && image) drawField(prepare(picture, view.size), view, frame, image, outlines, theme);
    return picture;
  }, [
    image,
    outlines,
    theme,
    view?.size,
    ...(Object.values(view?.box ?? { left: 0, right: 0, bottom: 0, top: 0 }) as number[]),
  ]);
  useLayoutEffect(() => {
    if (!canvas.current) return;
    const context = prepare(canvas.current, view?.size ?? { width: 0, height: 0 });
    if (!view) return;
    context.drawImage(base, 0, 0, view.size.width, view.size.height);
    overlay(context, view, palette, theme);
  }, [base, overlay]);

  const save = async (): Promise<void> => {
    if (frame && canvas.current && bar.current)
      onSave(
        await toPng(
          [{ text: frame.title }, { text: describeLabels(frame.labels) }, canvas.current, { text: '' }, bar.current],
          theme,
        ),
      );
  };
  return (
    <>
      <div class="map-area" ref={area} aria-busy={map.isPending}>
        <canvas
          ref={canvas}
          tabIndex={0}
          role="application"
          aria-label={`Map of ${frame?.title ?? 'the field'}. Arrow keys pan, plus and minus zoom, Home resets, Enter ${clickHint} at the centre.`}
          {...gestures}
        />
        <div class="readout" role="status">
          {readout}
        </div>
        {map.error && <Message kind="error">{map.error}</Message>}
        {view && (
          <div class="map-buttons">
            <Button look="icon" label="Zoom in" onClick={() => move(view.zoomed(ZOOM_STEP))}>
              +
            </Button>
            <Button look="icon" label="Zoom out" onClick={() => move(view.zoomed(1 / ZOOM_STEP))}>
              −
            </Button>
            <Button look="icon" label="Reset the view" onClick={() => move(undefined)}>
              ⌂
            </Button>
          </div>
        )}
      </div>
      <div class="bar map-legend">
        {scale && (
          <>
            <ColourBar scale={scale} palette={palette} theme={theme} canvas={bar} />
            <RangeFields map={map} scale={scale} />
            <span class="group">
              <Select
                label="Colour map"
                value={colourMap}
                options={COLOUR_CHOICES}
                onChange={map.setColourMap}
                opensUp
              />
              <Button label="Save the map as PNG" onClick={() => void save()}>
                PNG
              </Button>
            </span>
          </>
        )}
      </div>
    </>
  );
}
