import { namesIn } from '../../dataset/categories';
import type { Meaning } from '../../dataset/quantity';
import { CENTRE } from '../centres';
import type { Kind } from '../variables/naming';

const SOIL_TYPE = '2.3.0';
const MRMS_PRECIPITATION_TYPE = '209.6.0';
const MRMS_TYPES =
  '0=no precipitation; 1=warm stratiform rain; 3=snow; 6=convective rain; 7=rain with hail; 10=cool stratiform rain; 91=tropical stratiform rain; 96=tropical convective rain';

/** The names of a parameter's categories, from its code table. */
export function categoryNames({ forms: [{ parameter, product }], units, longName }: Kind): Meaning['nameOf'] {
  const { key, categories = '' } = parameter;
  // NCEP and ECMWF each store classes of their own under the WMO's parameter, and do not say so.
  if (key === SOIL_TYPE) return undefined;
  if (key === MRMS_PRECIPITATION_TYPE && product.centre === CENTRE.mrms) return namesIn(MRMS_TYPES);
  // Code table 4.201 has since given its reserved 0 a meaning.
  const table = categories.replace('0=Reserved; 1=Rain;', '0=No precipitation; 1=Rain;');
  const yesOrNo = /4\.222/.test(units) ? '0=No; 1=Yes' : '';
  return namesIn(table) ?? namesIn(units) ?? namesIn(yesOrNo) ?? namesIn(longName);
}
