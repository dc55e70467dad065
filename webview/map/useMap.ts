import { useRef } from 'preact/hooks';
import type { Box } from '../../src/grids/grid';
import type { ColourScale, Frame, ScaleKind, Viewport } from '../../src/views/map/types';
import type { Range } from '../../src/views/types';
import { useAnswer, useSaved, type Answer, type Size } from '../shared/hooks';
import type { ColourMap } from './colours';
import { toOutlines, type Outlines } from './draw';
import { View } from './view';

/** The state of a map: where it looks, how it is coloured, and the last frame. */
export interface MapState<Shown extends Frame> extends Answer<Shown> {
  view?: View;
  outlines?: Outlines;
  colourMap: ColourMap;
  kind?: ScaleKind;
  range?: Range;
  move(box: Box | undefined): void;
  setColourMap(choice: ColourMap): void;
  setKind(kind: ScaleKind | undefined): void;
  setRange(range: Range | undefined): void;
}

/**
 * `subject` names what is drawn: a range or a kind of scale holds only for the subject that it was chosen for. While the
 * map `isPlaying`, it keeps the scale that it has.
 */
export function useMap<Shown extends Frame>(
  size: Size,
  subject: string,
  ask: (viewport: Viewport) => Promise<Shown>,
  inputs: unknown[],
  isPlaying: boolean,
  scaleOf = (frame: Shown): ColourScale => frame.scale,
): MapState<Shown> {
  const [place, setPlace] = useSaved<{ planeKey: string; box: Box } | null>('mapPlace', null);
  const [colourMap, setColourMap] = useSaved<ColourMap>('colourMap', 'automatic');
  const [ranges, setRanges] = useSaved<Record<string, Range | undefined>>('ranges', {});
  const range = Object.hasOwn(ranges, subject) ? ranges[subject] : undefined;
  const [kinds, setKinds] = useSaved<Record<string, ScaleKind | undefined>>('scaleKinds', {});
  const kind = Object.hasOwn(kinds, subject) ? kinds[subject] : undefined;
  const outlines = useRef<Outlines>();
  const last = useRef<{ key: string; scale: ColourScale }>();
  const request = async (): Promise<Shown> => {
    const key = JSON.stringify([subject, kind, range]);
    const held = isPlaying && last.current?.key === key ? last.current.scale : undefined;
    const frame = await ask({ ...size, ...place, kind, range, held, linesKey: outlines.current?.key });
    if (frame.lines) outlines.current = toOutlines(frame.linesKey, frame.lines, size);
    // The scale of an empty or a constant field would suit no other.
    if (frame.extremes?.minimum !== frame.extremes?.maximum) last.current = { key, scale: scaleOf(frame) };
    return frame;
  };
  const answer = useAnswer(size.width > 0 && size.height > 0 ? request : undefined, [
    size,
    place,
    kind,
    range,
    ...inputs,
  ]);
  const frame = answer.result;
  return {
    ...answer,
    view:
      frame && size.width > 0
        ? new View(place?.planeKey === frame.planeKey ? place.box : frame.box, size, frame)
        : undefined,
    outlines: outlines.current?.key === frame?.linesKey ? outlines.current : undefined,
    colourMap,
    kind,
    range,
    move: (box) => setPlace(box && frame ? { planeKey: frame.planeKey, box } : null),
    setColourMap,
    setKind: (next) => setKinds({ ...kinds, [subject]: next }),
    setRange: (next) => setRanges({ ...ranges, [subject]: next }),
  };
}
