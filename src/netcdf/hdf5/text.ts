import { isUtf8 } from 'node:buffer';
import type { Cursor } from './format/cursor';
import type { GlobalHeap } from './format/globalHeap';
import { CLASS, type Datatype } from './messages/datatype';

/** The next string, of fixed or variable length. */
export function readString(type: Datatype, data: Cursor, heap: GlobalHeap): string {
  if (type.typeClass !== CLASS.variableLength) return readField(type, data, type.size);
  const characters = heap.items(data.take(type.size), 1);
  return readField(type, characters, characters.left);
}

/** netCDF-C marks all text as ASCII, and most of it is UTF-8. What is not is taken for Western European. */
function readField(type: Datatype, data: Cursor, fieldBytes: number): string {
  const start = data.at;
  const text = data.name(fieldBytes);
  if (type.isUtf8 || !text.includes('\ufffd')) return text;
  const stored = data.bytes.subarray(start, start + data.textLength(start, fieldBytes));
  return isUtf8(stored) ? text : new TextDecoder('windows-1252').decode(stored);
}

/** An attribute's text: its characters joined, or its strings with spaces between them. */
export function readText(type: Datatype, data: Cursor, count: number, heap: GlobalHeap): string {
  if (count === 1) return readString(type, data, heap);
  const values = data.take(count * type.size);
  if (type.valueType === 'string') return Array.from({ length: count }, () => readString(type, values, heap)).join(' ');
  let text = '';
  while (values.left > 0)
    text += readField(type, values, Math.min(values.left, values.textLength(values.at, values.left) + 1));
  return text;
}
