/** The arrays that give a part of a store its positions and labels, found by name since the rest may not be listable. */
import { distinct, memo } from '../collections';
import { candidatesFor, dimensionNamesOf, namesIn } from './dimensions';
import type { Node } from './nodes';

const REFERENCES = ['coordinates', 'grid_mapping', 'bounds', 'climatology', 'mesh'];
/** Writers that follow no convention name none of these. */
const CUSTOMARY = ['time', 'valid_time', 'forecast_reference_time', 'latitude', 'longitude', 'lat', 'lon', 'crs'];
/** An array names a coordinate, and that its bounds. */
const ROUNDS = 3;

export async function withCompanions(
  part: readonly Node[],
  look: (path: string) => Promise<Node | undefined>,
): Promise<Node[]> {
  const found = new Map(part.map((node) => [node.path, node]));
  const looked = new Map<string, Promise<Node | undefined>>();
  const nearest = async (from: Node, name: string): Promise<Node | undefined> => {
    const paths = candidatesFor(from.path, name);
    const known = paths.findIndex((path) => found.get(path)?.isArray);
    const nearer = known < 0 ? paths : paths.slice(0, known);
    const nodes = await Promise.all(
      nearer.map((path) => memo(looked, path, async () => found.get(path) ?? look(path))),
    );
    return nodes.find((node) => node?.isArray);
  };
  const companionsOf = async (node: Node, round: number): Promise<(Node | undefined)[]> => {
    const dimensions = dimensionNamesOf(node);
    const named = [...dimensions, ...REFERENCES.flatMap((attribute) => namesIn(node, attribute))];
    const ifFitting = (other?: Node): Node | undefined =>
      other && dimensionNamesOf(other).every((name) => dimensions.includes(name)) ? other : undefined;
    const customary = round === 0 ? CUSTOMARY.map((name) => nearest(node, name).then(ifFitting)) : [];
    return Promise.all([...named.map((name) => nearest(node, name)), ...customary]);
  };
  let latest = part.filter(({ isArray }) => isArray);
  for (let round = 0; round < ROUNDS; round++) {
    const all = await Promise.all(latest.map((node) => companionsOf(node, round)));
    latest = distinct(all.flat().flatMap((node) => (node && !found.has(node.path) ? [node] : [])));
    for (const node of latest) found.set(node.path, node);
  }
  return [...found.values()];
}
