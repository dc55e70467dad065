import type * as vscode from 'vscode';
import { distinct, memo } from '../../collections';
import type { Catalogue, CatalogueHit, CatalogueQuery } from '../../search/catalogue';
import type { GridFiles } from '../../engine/request';
import { counted } from '../../errors';
import type { EngineClient } from '../../jobs/engineClient';
import { literal } from '../plainText';
import { askToTick } from './tickList';

export type AskCatalogue = (query: CatalogueQuery) => Promise<Catalogue>;

export function catalogueAsker(engine: EngineClient, files: GridFiles): AskCatalogue {
  return (query) => engine.call('catalogue', { files, ...query });
}

/** No names means all. The rest is what the phrases that found them said besides. */
export interface VariableChoice extends Pick<CatalogueHit, 'levels' | 'terms'> {
  names: string[];
}

interface VariableItem extends vscode.QuickPickItem {
  name: string;
  /** Set where it stands for only some of the variable's fields. */
  part?: CatalogueHit;
}

/** Resolves to undefined if the user gives up. */
export async function askForVariables(
  variables: Catalogue['variables'],
  ticked: readonly string[],
  ask: AskCatalogue,
): Promise<VariableChoice | undefined> {
  const itemOf = (variable: Catalogue['variables'][number], part?: CatalogueHit): VariableItem => {
    const { name, longName, units, fields, abbreviation } = variable;
    const extent = part ? part.matched : fields > 1 && counted(fields, 'field');
    const description = [longName, units, abbreviation, extent].filter(Boolean).join(' · ');
    return { name, part, label: literal(name), description: literal(description) };
  };
  const items = variables.map((variable) => itemOf(variable));
  const parts = new Map<string, VariableItem>();
  const partners = new Map<string, string | undefined>();
  const named = (text: string): VariableItem | undefined =>
    items.find(({ name }) => name === text) ?? items.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  const itemFor = (hit: CatalogueHit): VariableItem[] => {
    const index = variables.findIndex(({ name }) => name === hit.name);
    if (index < 0) return [];
    partners.set(hit.name, hit.partner);
    if (variables[index].fields === 1 || hit.levels.length + hit.terms.length === 0) return [items[index]];
    return [memo(parts, JSON.stringify(hit), () => itemOf(variables[index], hit))];
  };
  const first = items.filter(({ name }) => ticked.includes(name));
  const chosen = await askToTick({
    title: 'Pick Points: the variables',
    placeholder: 'Tick the variables, or none for all; or search, such as 2m temperature',
    items: distinct([...first, ...items]),
    ticked: first,
    isPlain: (text) => named(text) !== undefined,
    async find(phrase) {
      const exact = named(phrase);
      if (exact) return [exact];
      // A filter that cannot be matched finds nothing, and VS Code's own still applies.
      const answer = await ask({ phrase }).catch(() => undefined);
      return answer?.hits?.flatMap(itemFor) ?? [];
    },
    meant: (found, own) =>
      found.some((item) => own.includes(item))
        ? []
        : found.filter((item) => item === found[0] || item.name === partners.get(found[0].name)),
  });
  if (!chosen) return undefined;
  return {
    names: variables.map(({ name }) => name).filter((name) => chosen.some((item) => item.name === name)),
    levels: chosen.flatMap(({ part }) => part?.levels ?? []),
    terms: distinct(chosen.flatMap(({ part }) => part?.terms ?? [])),
  };
}
