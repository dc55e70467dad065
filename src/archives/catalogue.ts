import { groupBy } from '../collections';
import { listed, UsageError } from '../errors';
import BUILT_IN from './catalogue.json';
import { readEntries, refuse, type Entry } from './entries';
import type { Forecast } from './forecast';
import { checkPaths } from './paths';
import type { Model, Product } from './product';

const NEEDED = { mirrors: '["https://example.org/data"]', path: '"{date}/{hour}/f{lead:3}.grib2"', cycles: '"0,12"' };
/** That of a model which lists no products. */
const ONLY_PRODUCT = 'main';

const keyOf = ({ name }: { name: string }): string => name.toLowerCase();

function checkWhole(product: Product, place: string): void {
  for (const [name, example] of Object.entries(NEEDED))
    if (!product.rules.some((rule) => name in rule))
      refuse(place, `has no "${name}"; add that, as in "${name}": ${example}`);
  checkPaths(product);
}

/** `entries` are of one model: the built-in one, then the user's, whose every setting wins. */
function modelOf(entries: Entry[]): Model {
  const name = keyOf(entries[0]);
  const title = entries.findLast((entry) => entry.title)?.title ?? entries[0].name;
  const named = groupBy(
    entries.flatMap((entry) => entry.products),
    keyOf,
  );
  const groups = named.size > 0 ? [...named.values()] : [[]];
  const products = groups.map((own: Entry[], index): Product => {
    const productName = own[0]?.name ?? ONLY_PRODUCT;
    const product = {
      name: productName,
      title: own.findLast((entry) => entry.title)?.title ?? '',
      aliases: own.flatMap(({ aliases = [] }) => aliases),
      label: index === 0 ? title : `${title} ${productName}`,
      rules: entries
        .flatMap((entry) => [entry, ...entry.products.filter((other) => own.includes(other))])
        .flatMap(({ rules }) => rules),
    };
    checkWhole(product, (own.at(-1) ?? entries[entries.length - 1]).place);
    return product;
  });
  return { name, title, description: entries.findLast((entry) => entry.description)?.description ?? '', products };
}

let builtIn: Entry[] | undefined;

/** The built-in models with the user's changes, and then the user's own. */
export function catalogueOf(own?: Forecast['catalogue']): Model[] {
  builtIn ??= readEntries(BUILT_IN, 'The built-in catalogue');
  const entries = [...builtIn, ...(own ? readEntries(own.entries, own.name) : [])];
  return [...groupBy(entries, keyOf).values()].map(modelOf);
}

export function findModel(models: readonly Model[], name: string): Model {
  const model = models.find((own) => own.name === name.trim().toLowerCase());
  if (model) return model;
  const names = models.map((own) => own.name);
  throw new UsageError(`There is no model "${name}"; choose from ${listed(names, 20)}.`);
}

export function findProduct({ title, products }: Model, name?: string): Product {
  if (!name) return products[0];
  const key = name.trim().toLowerCase();
  const product = products.find((own) => keyOf(own) === key) ?? products.find((own) => own.aliases.includes(key));
  if (product) return product;
  const names = products.map((own) => own.name);
  throw new UsageError(`${title} has no product "${name}"; choose from ${listed(names, 20)}.`);
}
