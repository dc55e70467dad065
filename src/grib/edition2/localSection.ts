import type { Octets } from '../octets';
import type { Product } from '../product';
import { experimentOf } from '../qualifiers/mars';

/** All that is read of section 2 is in so many octets. */
export const LOCAL_OCTETS = 21;
/** The local definitions of seasonal forecasts. */
const SEASONAL = [12, 15, 16];

export type Archiving = Pick<Product, 'mars' | 'labels'>;

/** Section 2 as ECMWF writes it. TIGGE's and others' have no experiment version there, and give nothing. */
export function readEcmwfSection(section: Octets, centre: number): Archiving {
  const expver = section.length >= 17 ? experimentOf(section.slice(14, 4)) : undefined;
  if (expver === undefined) return { labels: {} };
  const isSeasonal = SEASONAL.includes(section.unsigned(6, 2)) && section.length >= LOCAL_OCTETS;
  return {
    mars: { type: section.unsigned(10, 2), stream: section.unsigned(12, 2) },
    labels: {
      expver,
      ...(isSeasonal && { system: section.unsigned(18, 2), method: section.unsigned(20, 2), origin: centre }),
    },
  };
}
