import { useRef } from 'preact/hooks';
import { pageFont, textWidth } from '../shared/canvas';

const [NARROWEST, WIDEST] = [64, 420];
/** A date fits. One long name must not widen every column further. */
const WIDEST_HEADING = 215;
/** A cell's padding and border. */
const PADDING = 19;
/** A text that has this many fewer characters than the longest is taken to be narrower. */
const SHORTER = 3;

function widestOf(texts: string[], weight: number): number {
  const font = pageFont(weight);
  const longest = texts.reduce((most, { length }) => Math.max(most, length), 0);
  // In the table every digit is as wide as a 0, so numbers of one pattern are measured once.
  const patterns = texts
    .filter(({ length }) => length > longest - SHORTER)
    .map((text) => text.slice(0, WIDEST).replace(/\d/g, '0'));
  return [...new Set(patterns)].reduce((most, text) => Math.max(most, textWidth(text, font)), 0);
}

/** Room for the widest text so far. It never shrinks, so that scrolling does not shake the columns. */
export function useColumnWidth(headings: string[], cells: string[] = []): number {
  const width = useRef(NARROWEST);
  const wanted = Math.ceil(Math.max(Math.min(WIDEST_HEADING, widestOf(headings, 600)), widestOf(cells, 400))) + PADDING;
  return (width.current = Math.max(width.current, Math.min(WIDEST, wanted)));
}
