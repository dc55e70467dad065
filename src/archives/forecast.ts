import type { FileRef } from '../io/expand';
import type { Work } from '../io/work';
import type { Network } from '../remote/network';
import { listFiles, readForecast } from './files';
import { findLatest } from './latest';
import { asksForLatest } from './runs';
import { timeText } from './times';

/** Files of a public archive, in the words of their options. */
export interface Forecast {
  model: string;
  product?: string;
  run?: string;
  lead?: string;
  member?: string;
  mirror?: string;
  /** The user's own entries of the catalogue, as parsed JSON that is not checked yet, and what messages call them. */
  catalogue?: { name: string; entries: unknown };
}

/** The files of a forecast. Only the latest run needs requests to find. */
export async function filesOfForecast(
  forecast: Forecast,
  network: Network,
  work: Work,
  now = Date.now(),
): Promise<FileRef[]> {
  const asked = readForecast(forecast);
  if (!asksForLatest(asked.runs)) return listFiles(asked, now, work);
  const latest = await findLatest(asked, network, now, work);
  const where = network.settings.offline ? ' in the cache' : '';
  work.warn(`The latest run of ${asked.product.label}${where} is ${timeText(latest)}.`, { isNote: true });
  return listFiles(asked, now, work, latest);
}

/** The same with no request made: the latest run is the newest that should be out by the clock. */
export function expectedFiles(forecast: Forecast, work: Work, now = Date.now()): FileRef[] {
  return listFiles(readForecast(forecast), now, work);
}

/** The newest run that has the forecast's last lead and member, as text for its `run`. */
export async function latestRun(forecast: Forecast, network: Network, work: Work, now = Date.now()): Promise<string> {
  return timeText(await findLatest(readForecast(forecast), network, now, work));
}

/** The forecast with a time wherever it says or means `latest`, so that it stays the same files. */
export async function pinned(forecast: Forecast, network: Network, work: Work, now = Date.now()): Promise<Forecast> {
  const { runs } = readForecast(forecast);
  if (!asksForLatest(runs)) return forecast;
  const latest = await latestRun(forecast, network, work, now);
  return { ...forecast, run: runs.map(({ text }) => text.replace(/latest/gi, latest)).join(',') };
}
