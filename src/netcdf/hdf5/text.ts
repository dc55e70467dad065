import { isUtf8 } from 'node:buffer';
import type { Cursor } from './format/cursor';
import type { GlobalHeap } from './format/globalHeap';
import { CLASS, type Datatype } from './messages/datatype';

/** netCDF-C marks all text as ASCII, and most of it is UTF-8. What is not is taken for Western European. */
function decode(type: Datatype, bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString(undefined, start, end);
  if (type.isUtf8 || !text.includes('\ufffd')) return text;
  const stored = bytes.subarray(start, end);
  return isUtf8(stored) ? text : new TextDecoder('windows-1252').decode(stored);
}

/** The next string, of fixed or variable length. */
export function readString(type: Datatype, data: Cursor, heap: GlobalHeap): string {
  const isVariable = type.typeClass === CLASS.variableLength;
  const field = isVariable ? heap.items(data.take(type.size), 1) : data;
  const fieldBytes = isVariable ? field.left : type.size;
  const start = field.skip(fieldBytes);
  return decode(type, field.bytes, start, start + field.textLength(start, fieldBytes));
}

/** An attribute's text: its characters joined, or its strings with spaces between them. */
export function readText(type: Datatype, data: Cursor, count: number, heap: GlobalHeap): string {
  if (count === 1) return readString(type, data, heap);
  const values = data.take(count * type.size);
  if (type.valueType === 'string') return Array.from({ length: count }, () => readString(type, values, heap)).join(' ');
  return decode(type, values.bytes, values.start, values.end).replaceAll('\0', '');
}
