/** Gives the function that unpacks a chunk, which throws if that holds more than `mostBytes`. */
export async function loadBzip2(): Promise<(bytes: Uint8Array, mostBytes: number) => Uint8Array> {
  const { default: bzip2 } = await import('seek-bzip');
  return (bytes, mostBytes) => {
    const result = Buffer.alloc(mostBytes);
    let length = 0;
    bzip2.decode(bytes, { writeByte: (byte) => void (length = result.writeUInt8(byte, length)) }, false);
    return result.subarray(0, length);
  };
}
