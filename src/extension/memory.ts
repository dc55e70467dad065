import type * as vscode from 'vscode';
import type { StationOptions } from '../options/options';
import type { PickSpec } from '../protocol';
import { pickInThisVersion } from './movedSample';

/** The choices that a workspace remembers. The keys and the shapes of their values are a stored format. */
export class Memory {
  constructor(
    private readonly state: vscode.Memento,
    private readonly extensionUri: vscode.Uri,
  ) {}

  get lastPick(): PickSpec | undefined {
    const spec = this.state.get<PickSpec>('lastPick');
    return spec && pickInThisVersion(spec, this.extensionUri);
  }

  set lastPick(spec: PickSpec) {
    void this.state.update('lastPick', spec);
  }

  /** The columns and the encoding that the user chose for a station file. */
  stationOptions(uri: string): StationOptions {
    return this.state.get(`stations ${uri}`, {});
  }

  rememberStationOptions(uri: string, { latitudeColumn, longitudeColumn, encoding }: StationOptions): void {
    void this.state.update(
      `stations ${uri}`,
      (latitudeColumn ?? encoding) ? { latitudeColumn, longitudeColumn, encoding } : undefined,
    );
  }

  /** The files that lend their positions to a grid file. */
  coordinates(grid: string): string[] | undefined {
    return this.state.get(`coordinates ${grid}`);
  }

  rememberCoordinates(grid: string, uris: string[] | undefined): void {
    void this.state.update(`coordinates ${grid}`, uris);
  }
}
