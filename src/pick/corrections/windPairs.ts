import { groupBy, memo } from '../../collections';
import type { Dataset, Field } from '../../dataset/dataset';
import { labelsKey } from '../../dataset/labels';

/** Finds the other component of a wind, in the same file or, as climate archives keep them, in another. */
export class WindPairs {
  private readonly byName = new Map<string, Map<string, Field[]>>();

  constructor(private readonly datasets: readonly Dataset[]) {}

  /** The x and the y component. */
  pairOf(field: Field): [u: Field, v: Field] | undefined {
    const {
      name,
      meaning: { wind },
    } = field.variable;
    const key = labelsKey(field.labels);
    const [own, others] = [name, wind?.partner ?? ''].map((wanted) => this.fieldsNamed(wanted).get(key) ?? []);
    const isBeside = ({ file }: Field): boolean => file === field.file;
    // Among several files with the same labels, such as members, only the file's name tells which belongs with which.
    const namesakes = others.filter(({ file, variable }) => file === field.file.replaceAll(name, variable.name));
    const elsewhere = own.length === 1 && others.length === 1 ? others : namesakes;
    const partner = others.some(isBeside)
      ? others.filter(isBeside)[own.filter(isBeside).indexOf(field)]
      : elsewhere.length === 1
        ? elsewhere[0]
        : undefined;
    return partner && (wind?.axis === 'x' ? [field, partner] : [partner, field]);
  }

  private fieldsNamed(name: string): Map<string, Field[]> {
    return memo(this.byName, name, () => {
      const variables = this.datasets.flatMap((dataset) =>
        dataset.variables.filter((variable) => variable.name === name),
      );
      return groupBy(
        variables.flatMap((variable) => variable.fields()),
        ({ labels }) => labelsKey(labels),
      );
    });
  }
}
