import type { JSX } from 'preact';
import { useCallback, useEffect, useMemo, useRef, useState, type Dispatch, type StateUpdater } from 'preact/hooks';
import type { Labels } from '../../src/dataset/labels';
import type { MapStation } from '../../src/protocol';
import type { FieldFrame, MapQuery, Probe, Spot } from '../../src/views/map/types';
import type { FieldChoice, FieldRef } from '../../src/views/types';
import { withDigits } from '../../src/views/words';
import { Caption } from '../map/Caption';
import { dotAt, drawMarker, drawNames, pixelsOf } from '../map/drawMarkers';
import { drawContours, drawWind } from '../map/drawWeather';
import { FieldControls } from '../map/FieldControls';
import type { Pointer } from '../map/gestures';
import { MapPane, type Overlay, type Weather } from '../map/MapPane';
import { useMap } from '../map/useMap';
import { lineColour } from '../plot/colours';
import { Button, Select } from '../shared/controls';
import { withUnits } from '../shared/format';
import { useSaved, useSize } from '../shared/hooks';
import { Message } from '../shared/Message';
import { host } from './host';
import { MapOptions, type MapLayers } from './MapOptions';
import { MapStations, NewStation } from './MapStations';
import { PointPlot } from './PointPlot';
import { useFrames } from './useFrames';
import { probeText, useProbes } from './useProbes';

interface Props {
  field: FieldRef;
  /** Changes when the file does. */
  source: unknown;
  isRemote: boolean;
  stations: MapStation[];
  setStations: Dispatch<StateUpdater<MapStation[]>>;
  onChoose(field: FieldChoice): void;
  /** Hears the labels of each field that comes to be shown. */
  onShown(labels: Labels): void;
}

const MARKER_RADIUS = 5;

function nextName(stations: MapStation[]): string {
  let number = stations.length + 1;
  while (stations.some(({ name }) => name === `Station ${number}`)) number++;
  return `Station ${number}`;
}

/** A plain field goes by its variable's name alone, under which earlier versions saved its range. */
function subjectOf({ ref, units = 'stored', minus, wind }: MapQuery): string {
  return [ref.variable, units !== 'stored' && units, minus && 'difference', wind && 'wind'].filter(Boolean).join(' ');
}

function weatherOf({ contours, wind }: FieldFrame, style: MapQuery['wind']): Weather | undefined {
  if (!contours && !wind) return undefined;
  const labels = contours?.marks ?? [];
  const spacing = contours?.lines.length
    ? `every ${withUnits(withDigits(contours.interval), contours.units)}`
    : 'none in view';
  return {
    lines: [
      contours ? `${contours.isSmoothed ? 'Smoothed contours' : 'Contours'}, ${spacing}: ${contours.title}` : [],
      wind ? `${style === 'barbs' ? 'Barbs, in knots' : 'Arrows'}: ${wind.title}` : [],
    ].flat(),
    labels,
    draw(context, size, theme) {
      if (contours) drawContours(context, contours, theme);
      if (wind) drawWind(context, wind, style, labels, size, theme);
    },
  };
}

/** The editor's map: one field and what is drawn over it, the value under the pointer, and the stations placed on it. */
export function FieldMap({ field, source, isRemote, stations, setStations, onChoose, onShown }: Props): JSX.Element {
  const area = useRef<HTMLDivElement>(null);
  const [layers, setLayers] = useSaved<MapLayers>('mapLayers', {});
  const [hasOptions, setOptions] = useSaved('mapOptions', false);
  const [isPlaying, setPlaying] = useState(false);
  const query: MapQuery = { ...layers, ref: field };
  const [tries, setTries] = useState(0);
  const mayFetch = isRemote || layers.other?.isRemote;
  // The next time is fetched ahead only while the map plays, when it is sure to be shown.
  const ask = useFrames(query, source, isPlaying || !mayFetch);
  const map = useMap(useSize(area), subjectOf(query), ask, [JSON.stringify(query), source, tries], isPlaying);
  const { result: frame, view } = map;
  useEffect(() => frame && onShown(frame.labels), [frame]);
  const weather = useMemo(() => frame && weatherOf(frame, layers.wind), [frame]);

  const [pointer, setPointer] = useState<Pointer>();
  // Near a gauge, it is the gauge that is meant.
  const spotAt = (at: Pointer): Spot | undefined => {
    const gauge = view && frame?.gauges ? dotAt(view, frame.gauges, at) : -1;
    return frame?.gauges && gauge >= 0
      ? { x: frame.gauges.xs[gauge], y: frame.gauges.ys[gauge] }
      : view?.toPlane(at.px, at.py);
  };
  const spot = pointer && spotAt(pointer);
  const { probes: [hovered] = [], isCurrent: isHoverCurrent } = useProbes(query, source, spot ? [spot] : []);
  const { probes, isCurrent } = useProbes(
    query,
    source,
    stations.map(({ latitude, longitude }) => ({ latitude, longitude })),
  );
  // An answer for the stations as they were must not be shown beside the stations as they are.
  const probeOf = ({ latitude, longitude }: MapStation): Probe | undefined =>
    probes?.find((probe) => probe?.latitude === latitude && probe.longitude === longitude) ?? undefined;

  const add = (latitude: number, longitude: number): void =>
    setStations((last) => [...last, { name: nextName(last), latitude, longitude }]);
  const onClick = (at: Pointer): void => {
    const clicked = spotAt(at);
    if (clicked)
      host.ask('probe', { ...query, spots: [clicked] }).then(
        ([probe]) => probe && add(probe.latitude, probe.longitude),
        () => {},
      );
  };
  const overlay = useCallback<Overlay>(
    (context, shown, _palette, theme) => {
      const placed = stations.flatMap((station, index) => {
        const { x, y, status } = probeOf(station) ?? {};
        return x === undefined || y === undefined
          ? []
          : { text: station.name, colour: lineColour(index, theme), isOff: status !== 'ok', at: shown.toPixel(x, y) };
      });
      for (const { at, colour, isOff } of placed) drawMarker(context, ...at, MARKER_RADIUS, colour, isOff, theme);
      const names = placed.map(({ text, at: [x, y] }) => ({ text, x, y }));
      drawNames(
        context,
        names,
        [
          ...placed.map(({ at }) => at),
          ...pixelsOf(shown, frame?.gauges),
          ...(weather?.labels ?? []).map(({ x, y }): [number, number] => [x, y]),
        ],
        MARKER_RADIUS + 2,
        shown,
        theme,
      );
    },
    [stations, probes, frame],
  );

  const units = layers.units ?? 'stored';
  const change = (changes: MapLayers): void => setLayers((last) => ({ ...last, ...changes }));
  return (
    <section class="map" aria-label="Map">
      <div class="bar">
        <Caption frame={frame} />
        <span class="group">
          {frame && frame.offers.units.length > 0 && (
            <Select
              label="Units of the map"
              value={units}
              options={frame.offers.units}
              onChange={(system) => change({ units: system })}
            />
          )}
          {/* The layers' own controls need a map. */}
          {map.question && (layers.minus ?? layers.contours ?? layers.wind) && (
            <Button onClick={() => setLayers({ units: layers.units })}>Remove layers</Button>
          )}
          <Button onClick={() => setOptions(!hasOptions)}>{hasOptions ? 'Hide layers' : 'Layers'}</Button>
        </span>
      </div>
      <FieldControls map={map} wanted={field.field} isPlaying={isPlaying} setPlaying={setPlaying} onChoose={onChoose} />
      {hasOptions && frame && <MapOptions map={map} frame={frame} layers={layers} onChange={change} />}
      <MapPane
        map={map}
        area={area}
        weather={weather}
        notes={frame?.notes}
        overlay={overlay}
        readout={
          hovered &&
          isHoverCurrent && (
            <>
              {hovered.latitude}, {hovered.longitude}: <b>{probeText(hovered)}</b>
            </>
          )
        }
        clickHint="adds a station"
        onHover={setPointer}
        onClick={onClick}
        onRetry={mayFetch ? () => setTries(tries + 1) : undefined}
        onSave={(bytes) => host.tell('savePng', { name: field.variable, bytes })}
      />
      {frame?.cautions.map((text) => (
        <Message key={text} kind="warning">
          {text}
        </Message>
      ))}
      <NewStation onAdd={add} />
      {stations.length > 0 && (
        <MapStations
          stations={stations}
          valueOf={(station) => {
            const probe = probeOf(station);
            return probe && isCurrent ? probeText(probe) : '';
          }}
          onChange={setStations}
          onPick={() => host.tell('pick', { stations, variable: field.variable, labels: frame?.labels })}
        >
          {frame && frame.sliders.length > 0 && (
            <PointPlot field={field} source={source} stations={stations} units={units} onChoose={onChoose} />
          )}
        </MapStations>
      )}
    </section>
  );
}
