import type { ComponentChildren, JSX, RefObject } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { ColourScale, Frame } from '../../src/views/map/types';
import { prepare } from '../shared/canvas';
import { Button } from '../shared/controls';
import type { Size } from '../shared/hooks';
import { FailureMessage, Message } from '../shared/Message';
import { toPng, type PicturePart } from '../shared/png';
import { useTheme, type Theme } from '../shared/theme';
import { categoryText } from './ColourBar';
import { CLEAR_COLOUR, paletteOf } from './colours';
import { drawField, drawOutlines, drawTicks, placeOf, toImage, type Spot } from './draw';
import { drawDots, pixelsOf } from './drawMarkers';
import { extremesText } from './extremesText';
import { useGestures, ZOOM_STEP, type Pointer } from './gestures';
import { Legend } from './Legend';
import type { MapState } from './useMap';
import type { View } from './view';

export type Overlay = (context: CanvasRenderingContext2D, view: View, palette: string[], theme: Theme) => void;

/** Contours and wind, in the pixels of the frame's viewport, with a line of the legend for each. */
export interface Weather {
  lines: string[];
  /** Where it has text, which other text keeps clear of. */
  labels: Spot[];
  draw(context: CanvasRenderingContext2D, size: Size, theme: Theme): void;
}

interface Props {
  map: MapState<Frame>;
  /** The element whose size the map was asked for in. */
  area: RefObject<HTMLDivElement>;
  /** Set where the colours are the stations' own; the field is then grey. */
  overlayScale?: ColourScale;
  weather?: Weather;
  notes?: string[];
  overlay: Overlay;
  readout: ComponentChildren;
  /** What a click does, for the keyboard's help. */
  clickHint: string;
  onHover(pointer: Pointer | undefined): void;
  onClick(pointer: Pointer): void;
  onSave(bytes: Uint8Array): void;
  /** Set where a failure may pass, as a server's may. */
  onRetry?(): void;
}

/** More would leave the latitudes and longitudes no room. */
const FEW_GAUGES = 200;

/** A field with its outlines, its colour bar and the controls for both. */
export function MapPane({
  map,
  area,
  overlayScale,
  weather,
  notes = [],
  overlay,
  readout,
  clickHint,
  onHover,
  onClick,
  onSave,
  onRetry,
}: Props): JSX.Element {
  const { result: frame, view, outlines, colourMap, move } = map;
  const theme = useTheme();
  const [canvas, bar] = [useRef<HTMLCanvasElement>(null), useRef<HTMLCanvasElement>(null)];
  const scale = overlayScale ?? frame?.scale;
  const palette = useMemo(() => (scale ? paletteOf(scale, colourMap, theme.isDark) : []), [scale, colourMap, theme]);
  const fieldPalette = useMemo(
    () => (frame && overlayScale ? paletteOf(frame.scale, 'grey') : palette),
    [frame, palette],
  );
  const image = useMemo(() => frame && toImage(frame, fieldPalette), [frame, fieldPalette]);
  const [dismissed, setDismissed] = useState<string[]>([]);
  const gestures = useGestures(view, { move, hover: onHover, click: onClick });

  const place = [view?.size, ...(Object.values(view?.box ?? { left: 0, right: 0, bottom: 0, top: 0 }) as number[])];
  // The land is the same at every time, and takes longer to draw than a field.
  const land = useMemo(() => {
    if (!view || !frame || !outlines) return undefined;
    const picture = document.createElement('canvas');
    drawOutlines(prepare(picture, view.size), view, frame, outlines, weather !== undefined, theme);
    return picture;
  }, [outlines, weather !== undefined, theme, ...place]);
  // The field and its lines are kept as a picture, so that a hover redraws only what lies over them.
  const base = useMemo(() => {
    const picture = document.createElement('canvas');
    if (!view || !frame || !image) return picture;
    const context = prepare(picture, view.size);
    drawField(context, view, frame, image);
    if (land) context.drawImage(land, 0, 0, view.size.width, view.size.height);
    if (frame.gauges) drawDots(context, view, frame.gauges, fieldPalette, theme);
    if (!outlines) return picture;
    const { left, top, zoom } = placeOf(view, frame, outlines);
    context.save();
    context.transform(zoom, 0, 0, zoom, left, top);
    weather?.draw(context, outlines, theme);
    context.restore();
    const gauges = frame.gauges && frame.gauges.xs.length <= FEW_GAUGES ? pixelsOf(view, frame.gauges) : [];
    drawTicks(
      context,
      view,
      frame,
      outlines,
      [...(weather?.labels ?? []), ...gauges.map(([x, y]) => ({ x, y }))],
      theme,
    );
    return picture;
  }, [image, weather, land, theme, ...place]);
  useLayoutEffect(() => {
    if (!canvas.current) return;
    const context = prepare(canvas.current, view?.size ?? { width: 0, height: 0 });
    if (!view) return;
    context.drawImage(base, 0, 0, view.size.width, view.size.height);
    overlay(context, view, palette, theme);
  }, [base, overlay]);

  const lines = [frame?.extremes && scale ? extremesText(frame.extremes, scale) : '', ...(weather?.lines ?? [])];
  const save = async (): Promise<void> => {
    if (!frame || !canvas.current) return;
    const key = scale?.categories?.map((category, index): PicturePart => ({
      text: categoryText(category),
      colour: category.isClear ? CLEAR_COLOUR : palette[index + 1],
    }));
    const [above, below] = [
      [frame.title, frame.when],
      [...lines, ...notes],
    ].map((texts) => texts.map((text) => ({ text })));
    onSave(
      await toPng(
        [...above, canvas.current, { text: '' }, ...(key ?? (bar.current ? [bar.current] : [])), ...below],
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
        <div class="floating readout" role="status">
          {readout}
        </div>
        <div class="map-notes">
          <FailureMessage error={map.error} question={map.question} onRetry={onRetry} />
          {notes
            .filter((note) => !dismissed.includes(note))
            .map((note) => (
              <Message key={note} kind="warning">
                <span class="grow">{note}</span>
                <Button look="icon" label="Dismiss" onClick={() => setDismissed([...dismissed, note])}>
                  ×
                </Button>
              </Message>
            ))}
        </div>
        {view && (
          <div class="floating map-buttons">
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
      <div class="map-legend">
        {scale && <Legend map={map} scale={scale} lines={lines} theme={theme} bar={bar} onSave={() => void save()} />}
      </div>
    </>
  );
}
