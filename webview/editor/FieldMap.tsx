import type { JSX } from 'preact';
import { useCallback, useRef, useState, type Dispatch, type StateUpdater } from 'preact/hooks';
import type { MapStation } from '../../src/protocol';
import type { Probe, Spot } from '../../src/views/map/types';
import type { FieldChoice, FieldRef } from '../../src/views/types';
import { Caption } from '../map/Caption';
import { drawMarker, drawNames } from '../map/draw';
import type { Pointer } from '../map/gestures';
import { MapPane, type Overlay } from '../map/MapPane';
import { useMap } from '../map/useMap';
import { withUnits } from '../shared/format';
import { useAnswer, useSize } from '../shared/hooks';
import { Sliders } from '../shared/Sliders';
import { host } from './host';
import { MapStations } from './MapStations';
import { PointPlot } from './PointPlot';

interface Props {
  field: FieldRef;
  units: string;
  /** Changes when the file does. */
  source: unknown;
  stations: MapStation[];
  setStations: Dispatch<StateUpdater<MapStation[]>>;
  onChoose(field: FieldChoice): void;
}

function describeValue({ value, meaning, status }: Probe, units: string): string {
  if (status === 'too_far') return 'too far from the grid';
  const text = value === undefined ? 'no value' : meaning ? `${meaning} (code ${value})` : withUnits(value, units);
  return text + (status === 'outside' ? ' (outside the grid)' : '');
}

function nextName(stations: MapStation[]): string {
  let number = stations.length + 1;
  while (stations.some(({ name }) => name === `Station ${number}`)) number++;
  return `Station ${number}`;
}

/** The last answer stays until the next comes. Its places still hold, but its values only if it `isCurrent`. */
function useProbes(ref: FieldRef, source: unknown, spots: Spot[]): { probes?: (Probe | null)[]; isCurrent: boolean } {
  const key = JSON.stringify(ref);
  const ask = async () => ({ key, source, probes: await host.ask('probe', { ref, spots }) });
  const { result } = useAnswer(spots.length > 0 ? ask : undefined, [JSON.stringify(spots), key, source]);
  return { probes: result?.probes, isCurrent: result?.key === key && result.source === source };
}

/** The editor's map: one field, the value under the pointer, and the stations placed on it. */
export function FieldMap({ field, units, source, stations, setStations, onChoose }: Props): JSX.Element {
  const area = useRef<HTMLDivElement>(null);
  const inputs = [JSON.stringify(field), source];
  const map = useMap(useSize(area), field.variable, (viewport) => host.ask('frame', { ref: field, viewport }), inputs);
  const { result: frame, view } = map;

  const [pointer, setPointer] = useState<Pointer>();

  const spot = pointer && view?.toPlane(pointer.px, pointer.py);
  const { probes: [hovered] = [], isCurrent: isHoverCurrent } = useProbes(field, source, spot ? [spot] : []);
  const { probes, isCurrent } = useProbes(
    field,
    source,
    stations.map(({ latitude, longitude }) => ({ latitude, longitude })),
  );
  // An answer for the stations as they were must not be shown beside the stations as they are.
  const probeOf = ({ latitude, longitude }: MapStation): Probe | undefined =>
    probes?.find((probe) => probe?.latitude === latitude && probe.longitude === longitude) ?? undefined;

  const add = (latitude: number, longitude: number): void =>
    setStations((last) => [...last, { name: nextName(last), latitude, longitude }]);
  const onClick = ({ px, py }: Pointer): void => {
    if (view)
      host.ask('probe', { ref: field, spots: [view.toPlane(px, py)] }).then(
        ([probe]) => probe && add(probe.latitude, probe.longitude),
        () => {},
      );
  };
  const overlay = useCallback<Overlay>(
    (context, shown, _palette, theme) => {
      const placed = stations.flatMap((station) => {
        const { x, y, status } = probeOf(station) ?? {};
        return x === undefined || y === undefined
          ? []
          : { text: station.name, isOff: status !== 'ok', at: shown.toPixel(x, y) };
      });
      for (const { at, isOff } of placed) drawMarker(context, ...at, 5, '#e0407b', isOff, theme);
      drawNames(
        context,
        placed.map(({ text, at: [x, y] }) => ({ text, x, y })),
        shown.size,
        theme,
      );
    },
    [stations, probes],
  );

  return (
    <section class="map" aria-label="Map">
      <div class="bar">
        <Caption frame={frame} />
      </div>
      {frame && (
        <Sliders
          sliders={frame.sliders}
          shown={frame.labels}
          pending={map.isPending ? field.field : undefined}
          onChange={onChoose}
        />
      )}
      <MapPane
        map={map}
        area={area}
        overlay={overlay}
        readout={
          hovered &&
          isHoverCurrent && (
            <>
              {hovered.latitude}, {hovered.longitude}: <b>{describeValue(hovered, units)}</b>
            </>
          )
        }
        clickHint="adds a station"
        onHover={setPointer}
        onClick={onClick}
        onSave={(bytes) => host.tell('savePng', { name: field.variable, bytes })}
      />
      {frame && frame.sliders.length > 0 && stations.length > 0 && (
        <div class="under-map">
          <PointPlot field={field} source={source} stations={stations} units="stored" onChoose={onChoose} />
        </div>
      )}
      <MapStations
        stations={stations}
        valueOf={(station) => {
          const probe = probeOf(station);
          return probe && isCurrent ? describeValue(probe, units) : '';
        }}
        onAdd={add}
        onChange={setStations}
        onPick={() => host.tell('pick', { stations, variable: field.variable })}
      />
    </section>
  );
}
