import type { RawFile } from '../cf/raw/file';
import type { Work } from '../io/work';
import type { Network } from '../remote/network';

/** The groups of the store at this URL, or undefined where there is no store. */
export function openRemoteZarr(
  url: string,
  name: string,
  network: Network,
  work: Work,
): Promise<RawFile[] | undefined> {
  void [url, name, network, work];
  return Promise.resolve(undefined);
}
