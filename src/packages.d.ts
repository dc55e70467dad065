/** Types for the packages that ship none. */

declare module 'seek-bzip' {
  interface Input {
    readByte(): number;
    read(target: Uint8Array, offset: number, length: number): number;
    eof(): boolean;
  }
  const bzip2: {
    decode(input: Input | Uint8Array, output: { writeByte(byte: number): void }, multistream: boolean): void;
  };
  export default bzip2;
}

declare module 'buffer-crc32' {
  const crc32: { unsigned(bytes: Buffer, previous: number): number };
  export default crc32;
}

declare module 'crc-32/crc32c.js' {
  const crc32c: { buf(bytes: Uint8Array): number };
  export default crc32c;
}

declare module 'picomatch' {
  interface Options {
    nocase: boolean;
    nonegate: boolean;
    posix: boolean;
    expandRange(from: string, to: string, stride?: unknown): string;
  }
  export default function picomatch(pattern: string, options: Options): (name: string) => boolean;
}

declare module '@cornerstonejs/codec-openjpeg/decodewasmjs' {
  interface J2KDecoder {
    getEncodedBuffer(length: number): Uint8Array;
    decode(): void;
    getDecodedBuffer(): Uint8Array;
    delete(): void;
  }
  export interface OpenJpeg {
    J2KDecoder: new () => J2KDecoder;
  }
  export default function load(options: { print(text: string): void; printErr(text: string): void }): Promise<OpenJpeg>;
}

// Typing megabytes of JSON by inference would only slow the checker.
declare module '*.json' {
  const content: unknown;
  export default content;
  /** Of package.json. */
  export const version: string;
}
