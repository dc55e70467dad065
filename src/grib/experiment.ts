import type { Label } from '../dataset/labels';

/** ECMWF's experiment version: 1 is final ERA5, and 5 preliminary. Research versions have letters. */
export function experimentOf(octets: Buffer): Label | undefined {
  const text = octets.toString('latin1');
  return /^\d{4}$/.test(text) ? Number(text) : /^[a-z\d]{4}$/i.test(text) ? text : undefined;
}
