/** A forecast's files, from the catalogue and the clock alone. */
import { groupBy } from '../collections';
import { InputError } from '../errors';
import type { FileRef } from '../io/expand';
import { Work } from '../io/work';
import { catalogueOf, findModel, findProduct } from './catalogue';
import type { Forecast } from './forecast';
import { isOutdone, leadsOf, parseLeads, type AskedLeads } from './leads';
import { membersOf, membersOfRun } from './members';
import { atMirror, hasLeads, pathsOf, rootsOf, urlUnder } from './paths';
import { isDue, ruleFor, runsBetween, setting, type Member, type Product, type Slot } from './product';
import { asksForLatest, MOST_FILES, parseRuns, runsHave, runsOf, tooManyFiles, type RunTerm } from './runs';
import { DAY, timeText } from './times';

/** A forecast whose words have been read. */
export interface Asked {
  product: Product;
  runs: RunTerm[];
  leads: AskedLeads;
  member?: string;
}

/** The latest run is not looked for further back than this. */
const RECENT_DAYS = 60;

export function productOf({ catalogue, model, product, mirror }: Forecast): Product {
  return atMirror(findProduct(findModel(catalogueOf(catalogue), model), product), mirror);
}

export function readForecast(forecast: Forecast): Asked {
  const { run, lead, member } = forecast;
  return { product: productOf(forecast), runs: parseRuns(run), leads: parseLeads(lead), member };
}

/** The runs that could be the latest, newest first, each as the file that it writes last of those asked for. */
export function* candidatesOf({ product, leads, member }: Asked, now: number): Generator<Slot, void> {
  const unheard = new Work();
  for (const run of runsBetween(product, now, now - RECENT_DAYS * DAY)) {
    if (isOutdone(product, run, leads)) continue;
    const lead = leadsOf(product, [run], leads, unheard).get(run)?.at(-1);
    yield { run, lead, member: membersOf(product, [run], member, unheard).get(run)?.at(-1) };
  }
}

/** The newest run that should be out. */
export function expectedLatest(asked: Asked, now: number): Slot {
  for (const slot of candidatesOf(asked, now)) if (isDue(asked.product, slot, now)) return slot;
  throw new InputError(`The catalogue has no recent run of ${asked.product.label}; name a run by its time.`);
}

/** Such as "the GEFS run of 2024-03-01T06 at lead 3, member p01". */
export function aboutText(product: Product, { run, lead, member }: Slot): string {
  const start = `the ${product.label} run of ${timeText(run)}`;
  return `${start}${hasLeads(product, run) ? ` at lead ${lead}` : ''}${member ? `, member ${member.name}` : ''}`;
}

/** One for each member, or fewer where a file holds several. */
function filesAt(product: Product, slot: Slot, members: readonly (Member | undefined)[], now: number): FileRef[] {
  const nameOf = (member?: Member): string => pathsOf(product, { ...slot, member })[0];
  const isShared = !setting(product, 'path', slot)[0]?.includes('{member');
  const held = groupBy(isShared ? membersOfRun(product, slot.run) : [], nameOf);
  return [...groupBy(members, nameOf)].map(([name, own]) => {
    const file = { ...slot, member: own[0] };
    const paths = pathsOf(product, file);
    const urls = rootsOf(product, file, now).flatMap((root) => paths.map((path) => urlUnder(root, path)));
    if (urls.length === 0)
      throw new InputError(`The catalogue has no mirror for ${aboutText(product, file)}; add one.`);
    const count = held.get(name)?.length ?? 1;
    const archived = {
      urls,
      index: setting(product, 'index', file),
      about: aboutText(product, count > 1 ? slot : file),
      credit: setting(product, 'credit', file),
      holds: {
        run: slot.run / 1000,
        lead: hasLeads(product, slot.run) ? slot.lead : undefined,
        members: count > 1 ? own.flatMap((member) => member?.number ?? []) : undefined,
      },
      ...(own.length < count && { members: members.flatMap((member) => member?.number ?? []) }),
    };
    return { path: urls[0], name, archived };
  });
}

function warnOfEarlyRuns(product: Product, runs: readonly number[], work: Work): void {
  const early = runs.filter((run) => run < setting(product, 'since', { run }));
  if (early.length === 0) return;
  const since = timeText(setting(product, 'since', { run: early[0] })).replace(/T00$/, '');
  work.warn(`${runsHave(product, early)} likely not been kept: the archive starts at about ${since}.`);
}

/** By run, then lead, then member. Without `latest`, it is the newest run that should be out. */
export function listFiles(asked: Asked, now: number, work: Work, latest?: number): FileRef[] {
  const { product } = asked;
  const runs = runsOf(
    product,
    asked.runs,
    latest ?? (asksForLatest(asked.runs) ? expectedLatest(asked, now).run : NaN),
  );
  const leads = leadsOf(product, runs, asked.leads, work);
  const members = membersOf(product, runs, asked.member, work);
  const filesALead = (run: number): number =>
    setting(product, 'path', { run })[0]?.includes('{member') ? (members.get(run)?.length ?? 0) : 1;
  if (runs.reduce((sum, run) => sum + (leads.get(run)?.length ?? 0) * filesALead(run), 0) > MOST_FILES)
    throw tooManyFiles();
  warnOfEarlyRuns(product, runs, work);

  const files = new Map<string, FileRef>();
  for (const run of runs)
    for (const lead of leads.get(run) ?? [])
      for (const file of filesAt(product, { run, lead }, members.get(run) ?? [], now)) {
        const twin = files.get(file.name);
        if (twin)
          throw new InputError(
            `${ruleFor(product, 'path', { run, lead })?.place}.path is the same for ${twin.archived?.about} and ${file.archived?.about}; put {date}, {hour} and {lead} in it.`,
          );
        files.set(file.name, file);
      }
  return [...files.values()];
}
