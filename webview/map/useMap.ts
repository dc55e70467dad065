import { useRef } from 'preact/hooks';
import type { Box } from '../../src/grids/grid';
import type { Frame, Viewport } from '../../src/views/map/types';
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
  range?: Range;
  move(box: Box | undefined): void;
  setColourMap(choice: ColourMap): void;
  setRange(range: Range | undefined): void;
}

/** `subject` names what is drawn: a typed range holds only for the subject that it was typed for. */
export function useMap<Shown extends Frame>(
  size: Size,
  subject: string,
  ask: (viewport: Viewport) => Promise<Shown>,
  inputs: unknown[],
): MapState<Shown> {
  const [place, setPlace] = useSaved<{ planeKey: string; box: Box } | null>('mapPlace', null);
  const [colourMap, setColourMap] = useSaved<ColourMap>('colourMap', 'automatic');
  const [ranges, setRanges] = useSaved<Record<string, Range | undefined>>('ranges', {});
  const range = Object.hasOwn(ranges, subject) ? ranges[subject] : undefined;
  const outlines = useRef<Outlines>();
  const request = async (): Promise<Shown> => {
    const frame = await ask({ ...size, ...place, range, linesKey: outlines.current?.key });
    if (frame.lines) outlines.current = toOutlines(frame.linesKey, frame.lines, size);
    return frame;
  };
  const answer = useAnswer(size.width > 0 && size.height > 0 ? request : undefined, [size, place, range, ...inputs]);
  const frame = answer.result;
  return {
    ...answer,
    view:
      frame && size.width > 0
        ? new View(place?.planeKey === frame.planeKey ? place.box : frame.box, size, frame)
        : undefined,
    outlines: outlines.current?.key === frame?.linesKey ? outlines.current : undefined,
    colourMap,
    range,
    move: (box) => setPlace(box && frame ? { planeKey: frame.planeKey, box } : null),
    setColourMap,
    setRange: (next) => setRanges({ ...ranges, [subject]: next }),
  };
}
