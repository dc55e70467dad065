import { fitsSingle, shortestSingle, withoutNoise } from '../dataset/precision';
import { widthOf, type Samples } from '../dataset/samples';
import type { Work } from '../io/work';
import { BYTES_OF, isNumeric, numbers, text, type RawVariable, type ValueType } from './raw/file';
import { readAll } from './raw/gather';

/** What netCDF writes where nothing was written. Bytes have none: every value of a byte is in use. */
const DEFAULT_FILLS: Partial<Record<ValueType, number>> = {
  short: -32_767,
  ushort: 65_535,
  int: -2_147_483_647,
  uint: 4_294_967_295,
  int64: -(2 ** 63),
  uint64: 2 ** 64,
  float: Math.fround(9.969209968386869e36),
  double: 9.969209968386869e36,
};

const RANGE_ATTRIBUTES = ['valid_range', 'valid_min', 'valid_max'];

/** Copernicus Marine gives the limits of its times as dates, whose years are no limits. */
function limitsIn(variable: RawVariable, name: string): number[] {
  return /^\d{4}-\d\d-/.test(text(variable, name)) ? [] : numbers(variable, name);
}

/** A 32-bit 0.01 means 0.01, not 0.009999999776. */
function intended(value: number): number {
  return Math.fround(value) === value && value * 2 ** 16 !== Math.round(value * 2 ** 16)
    ? shortestSingle(value)
    : value;
}

/** Turns stored numbers into physical ones: CF sections 2.5.1 and 8.1, and the NetCDF User Guide's `_Unsigned`. */
export class Packing {
  /** A stored value that was no fill, and became missing only by the valid range. */
  private lost?: number;
  private readonly scale: number;
  private readonly offset: number;
  private readonly isScaled: boolean;
  private readonly isFloat: boolean;
  /** What is added to a negative stored number, or taken from a large one, to change its signedness. */
  private readonly wrap: number;
  private readonly missing: number[];
  private readonly storedRange = [-Infinity, Infinity];
  private readonly physicalRange = [-Infinity, Infinity];

  constructor(private readonly variable: RawVariable) {
    const { type } = variable;
    this.scale = intended(numbers(variable, 'scale_factor')[0] ?? 1);
    this.offset = intended(numbers(variable, 'add_offset')[0] ?? 0);
    this.isScaled = this.scale !== 1 || this.offset !== 0;
    this.isFloat = type === 'float' || type === 'double';
    const unsigned = text(variable, '_Unsigned').toLowerCase();
    const span = isNumeric(type) && !this.isFloat ? 2 ** (8 * BYTES_OF[type]) : 0;
    this.wrap = unsigned === 'true' && type[0] !== 'u' ? span : unsigned === 'false' && type[0] === 'u' ? -span : 0;

    // An attribute may have a wider type than its variable.
    const asStored = (value: number): number => (type === 'float' ? Math.fround(value) : this.resign(value));
    const fills = numbers(variable, '_FillValue');
    // An unsigned variable has real values where the signed type's default fill lies.
    const fallback = fills.length > 0 || this.wrap !== 0 || variable.lacksDefaultFill ? undefined : DEFAULT_FILLS[type];
    const declared = [...fills, ...numbers(variable, 'missing_value')];
    // A 32-bit attribute on a double variable stands for the decimal that its writer typed.
    const typed = type === 'double' ? declared.map(intended) : [];
    this.missing = [...declared, ...typed, ...(fallback === undefined ? [] : [fallback])]
      .map(asStored)
      .filter((value) => !Number.isNaN(value));

    const range = limitsIn(variable, 'valid_range');
    const limits =
      range.length === 2
        ? range
        : [limitsIn(variable, 'valid_min')[0] ?? -Infinity, limitsIn(variable, 'valid_max')[0] ?? Infinity];
    // CF wants the limits in packed units, but NOAA's reanalyses and others give them as floats, in physical ones.
    const areFloats = RANGE_ATTRIBUTES.some((name) => variable.floatAttributes.includes(name));
    const canBePhysical = limits.every(
      (limit) => !Number.isFinite(limit) || Math.abs(limit - this.offset) <= 1.1 * Math.abs(this.scale) * span,
    );
    const isPhysical = this.isScaled && !this.isFloat && areFloats && canBePhysical;
    const [low, high] = isPhysical
      ? limits.map(intended)
      : limits.map((limit) => (Number.isFinite(limit) ? asStored(limit) : limit));
    if (isPhysical) this.physicalRange = [low - Math.abs(this.scale) / 2, high + Math.abs(this.scale) / 2];
    // Tools that turn longitudes to the other convention leave their old range behind.
    else if (low <= high && !/^degrees?_?e(ast)?$/i.test(text(variable, 'units'))) this.storedRange = [low, high];
  }

  /** In place. */
  apply(values: Float32Array | Float64Array): void {
    const { missing, scale, offset, isScaled, wrap } = this;
    const [low, high] = this.storedRange;
    const physicalLow = this.physicalRange[0];
    const physicalHigh = this.physicalRange[1];
    // Millions of coordinates are usually plain floats, where the engine's own search is all that is needed.
    const isPlain = !isScaled && wrap === 0 && low === -Infinity && high === Infinity;
    if (isPlain && !missing.some((value) => values.includes(value))) return;
    for (let i = 0; i < values.length; i++) {
      const stored = wrap === 0 ? values[i] : this.resign(values[i]);
      const value = isScaled ? stored * scale + offset : stored;
      const isInRange = stored >= low && stored <= high && value >= physicalLow && value <= physicalHigh;
      let isFill = Number.isNaN(stored);
      for (let j = 0; j < missing.length; j++) if (stored === missing[j]) isFill = true;
      if (!isInRange && !isFill) this.lost ??= stored;
      values[i] = isInRange && !isFill ? value : NaN;
    }
  }

  /** In place. How many digits packed integers need depends on each field's largest value. */
  unpack(samples: Samples): Samples {
    const { values, isSingle } = samples;
    const width = widthOf(samples);
    this.apply(values);
    for (let field = 0, start = 0; field < isSingle.length; field++, start += width) {
      let largest = 0;
      if (!this.isFloat)
        for (let i = start; i < start + width; i++) if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
      isSingle[field] = Number(this.isFloat ? this.variable.type === 'float' : fitsSingle(this.scale, largest));
      if (!isSingle[field] && this.isScaled)
        for (let i = start; i < start + width; i++) values[i] = withoutNoise(values[i]);
    }
    return this.lost === undefined ? samples : { ...samples, loss: this.lossOf(this.lost) };
  }

  private lossOf(example: number): string {
    const { variable } = this;
    const limits = RANGE_ATTRIBUTES.filter((name) => name in variable.attributes).map(
      (name) => `${name} of ${numbers(variable, name).map(shortestSingle).join(' to ')}`,
    );
    return `has stored values such as ${shortestSingle(example)} beyond its ${limits.join(' and ')}, which are empty for that reason; if they are real, remove the attribute from the file`;
  }

  private resign(value: number): number {
    const { wrap } = this;
    return (wrap > 0 && value < 0) || (wrap < 0 && value >= -wrap / 2) ? value + wrap : value;
  }
}

export async function readPhysical(
  variable: RawVariable,
  work: Work,
  fixed?: (number | undefined)[],
): Promise<Float32Array | Float64Array> {
  const values = await readAll(variable, work, fixed);
  new Packing(variable).apply(values);
  return values;
}

/** A short coordinate as the decimals that its writer meant. */
export async function readDecimals(variable: RawVariable, work: Work): Promise<Float64Array> {
  const values = Float64Array.from(await readPhysical(variable, work));
  const isScaled = 'scale_factor' in variable.attributes || 'add_offset' in variable.attributes;
  return variable.type === 'float' ? values.map(shortestSingle) : isScaled ? values.map(withoutNoise) : values;
}
