import type { Code } from '../../dataset/codes';
import { CENTRE, US_CENTRES } from '../centres';
import type { Kind } from '../variables/naming';

const code = (value: number, meaning: string): Code => ({ value, meaning });
const none = (value: number, meaning: string): Code => ({ value, meaning, isNone: true });
const CLOUD_LEVELS = /cloud ?(base|top|bottom|ceiling)/i;
const NO_CLOUD = 'no cloud';

/** MRMS has no bitmap. A small negative number is a code in its amounts, but a real value in decibels or degrees. */
function mrmsCodes({ units }: Kind): Code[] {
  const large = [code(-9999, 'no data'), code(-999, 'no coverage'), none(-99, 'no echo or no data')];
  const isSigned = /^(dB|C$|deg|0\.001\/s)/i.test(units);
  return isSigned ? large : [...large, code(-3, 'no coverage'), none(-1, 'no echo or no data')];
}

/** What NCEP's post-processor writes for HRRR, RAP, NAM and GFS where a quantity does not exist. */
function ncepCodes({ forms: [{ parameter, level }] }: Kind): Code[] | undefined {
  const { abbreviation } = parameter;
  if (abbreviation === 'CPOFP') return [none(-50, 'no precipitation')];
  if (/^(RETOP|ECHOTOP)$/.test(abbreviation)) return [none(-999, 'no echo'), none(-5000, 'no echo')];
  if (abbreviation === 'CEIL' || (abbreviation === 'HGT' && level?.type === 'cloudCeiling'))
    return [none(20_000, 'no ceiling'), none(-5000, 'no ceiling')];
  if (!CLOUD_LEVELS.test(level?.type ?? '')) return undefined;
  const value = { HGT: -5000, PRES: -50_000, TMP: -500 }[abbreviation];
  return value ? [none(value, NO_CLOUD)] : undefined;
}

/** The numbers that a centre uses as codes among a parameter's values, though GRIB cannot say so. */
export function codesOf(kind: Kind): Code[] | undefined {
  const centres = kind.forms.map(({ product }) => product.centre);
  if (centres.includes(CENTRE.mrms)) return mrmsCodes(kind);
  return centres.some((centre) => US_CENTRES.includes(centre)) ? ncepCodes(kind) : undefined;
}
