type Numbers = Float64Array | Int32Array | Uint8Array;

const ALIGNMENT = Float64Array.BYTES_PER_ELEMENT;

function replaced(value: unknown, replace: (numbers: Numbers) => Numbers): unknown {
  if (ArrayBuffer.isView(value)) return replace(value as Numbers);
  if (Array.isArray(value)) return value.map((item) => replaced(item, replace));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, replaced(item, replace)]));
}

/**
 * A copy of plain data whose typed arrays all lie in one buffer. Of a message to a page with some hundreds of
 * buffers, VS Code delivers only the first few, and says nothing.
 */
export function inOneBuffer<Data>(data: Data): Data {
  const offsets = new Map<Numbers, number>();
  let size = 0;
  replaced(data, (numbers) => {
    if (offsets.has(numbers)) return numbers;
    offsets.set(numbers, size);
    size += Math.ceil(numbers.byteLength / ALIGNMENT) * ALIGNMENT;
    return numbers;
  });
  const buffer = new ArrayBuffer(size);
  return replaced(data, (numbers) => {
    const Kind = numbers.constructor as new (buffer: ArrayBuffer, offset?: number, length?: number) => Numbers;
    const copy = new Kind(buffer, offsets.get(numbers), numbers.length);
    copy.set(numbers);
    return copy;
  }) as Data;
}
