import { InputError } from '../../errors';
import type { Archived } from '../../io/expand';
import type { Work } from '../../io/work';
import type { Network, RemoteFile } from '../../remote/network';

export interface RemoteGrib {
  name: string;
}

export class RemoteGribs {
  constructor(readonly network: Network) {}
  known(url: string): RemoteGrib | undefined {
    return void url;
  }
  open(name: string, archived: Archived, work: Work): Promise<RemoteGrib> {
    return Promise.reject(new InputError(`${name} ${archived.about} ${work.isDue}`));
  }
  openAt(file: RemoteFile, work: Work): Promise<RemoteGrib> {
    return Promise.reject(new InputError(`${file.name} ${work.isDue}`));
  }
  settle(work: Work): Promise<void> {
    return work.pause();
  }
}
