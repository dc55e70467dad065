/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function distinct<Item>(items: Iterable<Item>): Item[] {
  return [...new Set(items)];
}

/** The map's value for the key, made and stored on first use. */
export function memo<Key, Value>(
  map: Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}

/** The whole numbers from `start`, `count` of them. */
export function sequence(count: number, start = 0): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = start + i;
  return numbers;
}

export function areEqual(numbers: Int32Array, others: Int32Array): boolean {
  return numbers === others || (numbers.length === others.length && numbers.every((own, i) => own === others[i]));
}

export function product(factors: readonly number[]): number {
  return factors.reduce((result, factor) => result * factor, 1);
}

/** The name, or the name with the first number that makes it new. It is added to `taken`. */
export function claimName(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}_${count}`;
  taken.add(free);
  return free;
}

/** As `claimName` for each, but a repeated name never becomes one that another has by right. */
export function claimNames(names: readonly string[], taken: Set<string>): string[] {
  const own = names.map((name) => (taken.has(name) ? undefined : claimName(name, taken)));
  return names.map((name, index) => own[index] ?? claimName(name, taken));
}

/** The items at some ascending places. Where that is all of them it is the list itself, so that it stays recognisable. */
export function take(items: Int32Array, places: Int32Array): Int32Array {
  if (places.length === items.length) return items;
  const taken = new Int32Array(places.length);
  for (let i = 0; i < places.length; i++) taken[i] = items[places[i]];
  return taken;
}

/** `filter`, many times as fast as a typed array's own, and the list itself where all are kept. */
export function keep(items: Int32Array, test: (item: number) => boolean): Int32Array {
  const kept = new Int32Array(items.length);
  let count = 0;
  for (let i = 0; i < items.length; i++) if (test(items[i])) kept[count++] = items[i];
  return count === items.length ? items : kept.slice(0, count);
}

/** The places from 0 to a count, grouped by a key, with no list made for each group. */
export interface Groups<Key> {
  /** In the order of each one's first place. */
  keys: Key[];
  /** The places of the first key, ascending, then those of the next. */
  order: Int32Array;
  /** Where each key's places start in `order`, and then the count. */
  starts: Int32Array;
}

export function toGroups<Key>(count: number, keyOf: (place: number) => Key): Groups<Key> {
  const indices = new Map<Key, number>();
  const groupOf = new Int32Array(count);
  let last: Key | undefined;
  for (let place = 0, group = 0; place < count; place++) {
    const key = keyOf(place);
    if (place === 0 || key !== last) indices.set(key, (group = indices.get(key) ?? indices.size));
    last = key;
    groupOf[place] = group;
  }
  return { keys: [...indices.keys()], ...sortByGroup(groupOf, indices.size) };
}

/** A counting sort of places by the number of their group. */
export function sortByGroup(groupOf: Int32Array, groupCount: number): Omit<Groups<number>, 'keys'> {
  const starts = new Int32Array(groupCount + 1);
  for (let place = 0; place < groupOf.length; place++) starts[groupOf[place]]++;
  for (let group = 0; group < groupCount; group++) starts[group + 1] += starts[group];
  const order = new Int32Array(groupOf.length);
  for (let place = groupOf.length - 1; place >= 0; place--) order[--starts[groupOf[place]]] = place;
  return { order, starts };
}

/** The same as a list for each key, where there are few. */
export function groupPlaces<Key>(count: number, keyOf: (place: number) => Key): Map<Key, Int32Array> {
  const { keys, order, starts } = toGroups(count, keyOf);
  return new Map(keys.map((key, group) => [key, order.subarray(starts[group], starts[group + 1])]));
}

/** A number for each item. */
export function numbersAt(items: Int32Array, numberOf: (item: number) => number): Float64Array {
  const numbers = new Float64Array(items.length);
  for (let i = 0; i < items.length; i++) numbers[i] = numberOf(items[i]);
  return numbers;
}

export function valuesAt(values: Float64Array, places: Int32Array): Float64Array {
  const taken = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) taken[i] = values[places[i]];
  return taken;
}

/** Something for each part, of at most `size`, of the range from 0 to `count`. */
export function inParts<Part>(count: number, size: number, make: (start: number, end: number) => Part): Part[] {
  return Array.from({ length: Math.ceil(count / size) }, (_, part) =>
    make(part * size, Math.min(count, (part + 1) * size)),
  );
}

/** The least and the greatest, without NaN. Of no numbers they are Infinity and -Infinity. */
export function extremesOf(...lists: ArrayLike<number>[]): [least: number, greatest: number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const numbers of lists)
    for (let i = 0; i < numbers.length; i++) {
      if (numbers[i] < least) least = numbers[i];
      if (numbers[i] > greatest) greatest = numbers[i];
    }
  return [least, greatest];
}
