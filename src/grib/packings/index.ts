import { UnsupportedError } from '../../errors';
import type { Octets } from '../octets';
import { ccsds } from './ccsds';
import { complex } from './complex';
import { ieee1, ieee2 } from './ieee';
import { jpeg2000 } from './jpeg2000';
import type { Packing } from './packing';
import { png } from './png';
import { runLength } from './runLength';
import { secondOrder1, secondOrder2 } from './secondOrder';
import { simple } from './simple';

/** Code table 5.0. 40000 and 40010 are the numbers NCEP used before the WMO gave its own. */
const TEMPLATES: Record<number, Packing | undefined> = {
  0: simple(0),
  2: complex(false),
  3: complex(true),
  4: ieee2,
  40: jpeg2000,
  41: png,
  42: ccsds,
  200: runLength,
  40000: jpeg2000,
  40010: png,
  50001: secondOrder2(false),
  50002: secondOrder2(true),
};

/** Table 11 of edition 1. */
const FLAG = { spectral: 0x80, secondOrder: 0x40, integers: 0x20, extended: 0x10 };
const simple1 = simple(11);

/** Whether the values follow the header one after another, all of one width. */
export function isSimple(edition: 1 | 2, flagsOrTemplate: number): boolean {
  return edition === 1
    ? !(flagsOrTemplate & (FLAG.spectral | FLAG.secondOrder | FLAG.extended))
    : flagsOrTemplate === 0;
}

export function findPacking(edition: 1 | 2, header: Octets): Packing {
  if (edition === 2) {
    const packing = TEMPLATES[header.unsigned(10, 2)];
    if (!packing) throw new UnsupportedError(`packing template 5.${header.unsigned(10, 2)}`);
    return packing;
  }
  const flags = header.unsigned(4);
  if (flags & FLAG.spectral) throw new UnsupportedError('spectral packing');
  if (flags & FLAG.secondOrder) return secondOrder1;
  if (!(flags & FLAG.extended)) return simple1;
  if (flags & FLAG.integers) return ieee1;
  throw new UnsupportedError('a matrix of values at each cell');
}
