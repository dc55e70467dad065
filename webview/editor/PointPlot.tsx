import type { JSX } from 'preact';
import type { UnitSystem } from '../../src/options/options';
import type { MapStation } from '../../src/protocol';
import type { FieldChoice, FieldRef } from '../../src/views/types';

interface Props {
  field: FieldRef;
  /** Changes when the file does. */
  source: unknown;
  stations: MapStation[];
  units: UnitSystem;
  /** Moves the map to another time or level. */
  onChoose(field: FieldChoice): void;
}

/** The series or the profile of the map's variable at its stations. It fills the box that it is given. */
export function PointPlot({ stations }: Props): JSX.Element {
  return <div class="point-plot">{stations.length}</div>;
}
