import { InputError } from '../errors';
import type { FileRef } from '../io/expand';
import type { Work } from '../io/work';
import type { Network } from '../remote/network';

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
export function filesOfForecast(forecast: Forecast, network: Network, work: Work): Promise<FileRef[]> {
  return Promise.reject(new InputError(`${forecast.model} ${network.settings.cache} ${work.isDue}`));
}
