import { groupBy } from '../../collections';
import { describe, type Description } from './description';
import type { Kind } from './naming';

function generalOf({ forms: [form] }: Kind): Description | undefined {
  const { general } = form.parameter;
  return general && describe({ ...form, parameter: general });
}

/** Its members' fields, one member after another, under the name of the one that has no level in its name. */
function merged(members: Kind[], all: Kind[]): Kind {
  const forms = members.flatMap(({ forms: own }) =>
    own.map((form) => ({ ...form, parameter: form.parameter.general ?? form.parameter })),
  );
  const formOf = members.flatMap((kind, member) => {
    const first = members.slice(0, member).reduce((sum, own) => sum + own.forms.length, 0);
    return Array.from(kind.formOf, (form) => first + form);
  });
  const description = describe(forms[0]);
  const isTaken = all.some(({ name }) => name === description.name);
  const name =
    members.find((kind) => !generalOf(kind))?.name ??
    (isTaken ? `${description.name}_${description.aspects[0]}` : description.name);
  return {
    ...description,
    name,
    parts: members.map((kind) => kind.name),
    forms,
    records: Int32Array.from(members.flatMap((kind) => [...kind.records])),
    formOf: Int32Array.from(formOf),
  };
}

/** Some levels have names of their own, as `u10` and `u100`. A profile has them together with the quantity's other levels. */
export function profileKinds(kinds: Kind[]): Kind[] {
  const groups = groupBy(kinds, (kind) => {
    const { name, units, aspects } = generalOf(kind) ?? describe(kind.forms[0]);
    return JSON.stringify([name, units, aspects]);
  });
  return [...groups.values()].filter((members) => members.some(generalOf)).map((members) => merged(members, kinds));
}
