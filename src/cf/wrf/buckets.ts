import type { Reader, Variable } from '../../dataset/dataset';
import { numbers, type RawFile, type RawVariable } from '../raw/file';

/** The totals that have buckets, and the global attribute that gives their size. */
const SIZES: [totals: RegExp, attribute: string][] = [
  [/^RAINN?C$/, 'BUCKET_MM'],
  [/^AC[SL]W(UP|DN)[TB]C?$/, 'BUCKET_J'],
];

/** Long runs keep their totals' digits by taking out whole buckets, which another variable counts. */
export function bucketsOf(
  file: RawFile,
  variable: RawVariable,
): { size: number; name: string; counts?: RawVariable } | undefined {
  const attribute = SIZES.find(([totals]) => totals.test(variable.name))?.[1];
  const [size] = attribute ? numbers(file, attribute) : [];
  if (!(size > 0)) return undefined;
  const name = `I_${variable.name}`;
  const counts = file.variables.find(
    (own) => own.name === name && String(own.dimensions) === String(variable.dimensions),
  );
  return { size, name, counts };
}

export function plusBuckets(rest: Variable, counts: Variable, size: number): Reader {
  return {
    async read(selections, cells, work) {
      const both = selections.flatMap(({ fields }) => [rest, counts].map((variable) => ({ variable, fields })));
      const read = await rest.reader.read(both, cells, work);
      return selections.map((_, index) => {
        const [own, full] = read.slice(2 * index);
        const values = own.values.map((value, i) => value + size * full.values[i]);
        return { ...own, values, faults: new Map([...full.faults, ...own.faults]) };
      });
    },
  };
}
