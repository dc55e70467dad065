/** The commands about the archives and the cache. */
import { catalogueOf as modelsOf, findModel, findProduct } from '../archives/catalogue';
import { modelChoices, type ModelChoice } from '../archives/choices';
import { expectedFiles } from '../archives/forecast';
import { checkMirrors, type Finding } from '../archives/health';
import { atMirror } from '../archives/paths';
import type { Model, Product } from '../archives/product';
import { asksForLatest, parseRuns, runsOf } from '../archives/runs';
import { inParts } from '../collections';
import { counted, UsageError } from '../errors';
import { withoutSecrets } from '../io/address';
import { bytesText } from '../io/traffic';
import { FORECAST_OPTIONS, NETWORK_OPTIONS, type RemoteOptions } from '../options/remote';
import { clearCache as emptyCache, Network } from '../remote/network';
import { command } from './context';
import { catalogueOf, forecastOf, networkOf } from './remote';
import { print, printable } from './terminal';

const { model, product, run, mirror, catalogue } = FORECAST_OPTIONS;
const { cache } = NETWORK_OPTIONS;
const LINES_AT_ONCE = 1000;

function refuseFiles(name: string, positionals: readonly string[], remedy: string): void {
  if (positionals.length > 0)
    throw new UsageError(`gridpick ${name} takes no "${withoutSecrets(positionals[0])}"; ${remedy}.`);
}

export const urls = command({ ...FORECAST_OPTIONS, ...NETWORK_OPTIONS }, async ({ positionals, options }, _, work) => {
  refuseFiles('urls', positionals, 'name a model with --model');
  const forecast = await forecastOf(options);
  if (!forecast) throw new UsageError('Name the model: gridpick urls --model NAME.');
  const whole = expectedFiles(forecast, work).flatMap(({ archived }) => archived?.urls ?? []);
  // Such a list ends up in logs and in questions to others.
  const lines = whole.map(withoutSecrets);
  if (lines.some((line, index) => line !== whole[index]))
    work.warn('The mirror’s query or password is left out here; a pick sends it with each request.', { isNote: true });
  for (const part of inParts(lines.length, LINES_AT_ONCE, (start, end) => lines.slice(start, end)))
    await print(`${part.join('\n')}\n`);
});

function modelText({ name, title, description, products }: ModelChoice): string {
  const width = Math.max(...products.map((own) => own.name.length));
  const facts = products.map(({ cycles, leadsText, membersText }) =>
    [`runs ${cycles}`, leadsText && `leads ${leadsText}`, membersText && `members ${membersText}`]
      .filter(Boolean)
      .join('; '),
  );
  const lines = products.flatMap((own, index) => [
    ...(facts[index] === facts[index - 1] ? [] : [`  ${facts[index]}`]),
    `    ${own.name.padEnd(width)}  ${own.title}`.trimEnd(),
  ]);
  return [`${name}: ${[title, description].filter(Boolean).join(', ')}`, ...lines].join('\n');
}

export const models = command({ model, catalogue }, async ({ positionals, options }) => {
  const own = await catalogueOf(options);
  const named = [...positionals, ...(options.model ?? [])].map((name) => findModel(modelsOf(own), name).name);
  const shown = modelChoices(own).filter(({ name }) => named.length === 0 || named.includes(name));
  await print(printable(`${shown.map(modelText).join('\n\n')}\n`));
});

/** The first product of each model, unless others are named. */
async function productsToCheck(options: RemoteOptions): Promise<[Model, Product][]> {
  const all = modelsOf(await catalogueOf(options));
  const chosen = options.model?.map((name) => findModel(all, name)) ?? all;
  const isAll = options.product?.includes('all');
  if (chosen.length > 1 && options.product && !isAll)
    throw new UsageError('--product has no meaning without one --model; name one, or use --product all.');
  return chosen.flatMap((own) => {
    const products = isAll ? own.products : (options.product ?? ['']).map((name) => findProduct(own, name));
    return products.map((one): [Model, Product] => [own, atMirror(one, options.mirror)]);
  });
}

function runToCheck(own: Product, text: string | undefined): number | undefined {
  const terms = parseRuns(text);
  if (terms.length > 1 || terms[0].to !== undefined)
    throw new UsageError('gridpick check tries one run; give --run one time, or leave it out.');
  return asksForLatest(terms) ? undefined : runsOf(own, terms, NaN)[0];
}

function findingText({ verdict, mirror: root, detail }: Finding): string {
  return `  ${verdict.padEnd(8)}  ${detail.includes(root) ? '' : `${root}: `}${detail}\n`;
}

export const check = command({ model, product, run, mirror, catalogue, cache }, async (parsed, _, work) => {
  const { positionals, options } = parsed;
  refuseFiles('check', positionals, 'name a model with --model');
  const chosen = await productsToCheck(options);
  const runs = chosen.map(([, own]) => runToCheck(own, options.run?.join(',')));
  // The usual cache holds the count of requests to NOMADS, and never answers for a mirror without asking it.
  const network = new Network(networkOf(options));
  let [tried, failed] = [0, 0];
  for (const [index, [{ name }, own]] of chosen.entries()) {
    await work.pause({ message: `Checking ${own.label}`, fraction: index / chosen.length });
    const findings = await checkMirrors(own, runs[index], network, work);
    const lines = findings.map(findingText);
    await print(printable(`${name} ${own.name}\n${lines.join('')}`));
    tried += findings.length;
    failed += findings.filter(({ verdict }) => verdict === 'missing' || verdict === 'failed').length;
  }
  if (failed > 0)
    work.lack(
      `${failed} of ${counted(tried, 'check')} failed. A pick needs only one mirror; where an archive has moved, correct it with --catalogue.`,
    );
});

export const clearCache = command({ cache }, async ({ positionals, options }) => {
  refuseFiles('clear-cache', positionals, 'name its folder with --cache');
  await print(`Removed ${bytesText(await emptyCache(networkOf(options)))} from the cache.\n`);
});
