import type { JSX } from 'preact';
import { useCallback, useRef, useState } from 'preact/hooks';
import { PICK_OPTIONS } from '../../src/options/options';
import type { ResultSummary } from '../../src/views/result/summary';
import { boxAt, nearestCopy } from '../../src/views/map/plane';
import type { ResultMapQuery } from '../../src/views/map/types';
import type { FieldChoice } from '../../src/views/types';
import { Caption } from '../map/Caption';
import { dotAt } from '../map/drawMarkers';
import { FieldControls } from '../map/FieldControls';
import type { Pointer } from '../map/gestures';
import { MapPane, type Overlay } from '../map/MapPane';
import { useMap } from '../map/useMap';
import { valueText } from '../map/valueText';
import { Button, Select } from '../shared/controls';
import { useSaved, useSize } from '../shared/hooks';
import { drawStations } from './drawStations';
import { host } from './host';

interface Props {
  id: number;
  summary: ResultSummary;
  points: number[];
  onStation(point: number, block: number): void;
}

const COLOUR_BY = [
  ['value', 'Colour by value'],
  ...PICK_OPTIONS.stat.choices.map((stat) => [stat, `Colour by neighbours’ ${stat}`]),
] as [ResultMapQuery['colourBy'], string][];

/** The stations over the field, and for a selected one the cells that its value came from. */
export function StationMap({ id, summary, points, onStation }: Props): JSX.Element {
  const area = useRef<HTMLDivElement>(null);
  const [name, setName] = useSaved('mapVariable', '');
  const [field, setField] = useSaved<FieldChoice>('mapField', {});
  const [colourBy, setColourBy] = useSaved<ResultMapQuery['colourBy']>('colourBy', 'value');
  const [hovered, setHovered] = useState(-1);
  const [isPlaying, setPlaying] = useState(false);
  const variables = summary.variables.filter(({ isError }) => isError || summary.rowsAre !== 'scores');
  const variable = variables.find((own) => own.name === name) ?? variables[0];
  const query = { column: variable.column, field, colourBy, selected: points };
  const map = useMap(
    useSize(area),
    `${variable.name} ${variable.units} ${colourBy}`,
    (viewport) => host.ask('frame', { query, viewport }),
    [id, JSON.stringify(query)],
    isPlaying,
    (shown) => shown.stations.scale ?? shown.scale,
  );
  const { result: frame, view } = map;
  const stations = frame?.stations;
  const overlay = useCallback<Overlay>(
    (context, shown, palette, theme) => stations && drawStations(context, shown, stations, palette, theme),
    [stations],
  );

  const indexAt = (pointer: Pointer | undefined): number =>
    pointer && view && stations ? dotAt(view, stations, pointer) : -1;
  const [selected] = stations?.selected ?? [];
  const zoomToSelected = (): void => {
    if (!selected || !frame) return;
    const { x, y, cells } = selected;
    const offsets = cells.flatMap((cell) => [nearestCopy(cell.x, x, frame.period) - x, cell.y - y]);
    const side = 3 * Math.max(frame.cellSize, ...offsets.map(Math.abs));
    map.move(boxAt(x, y, side, side));
  };
  const hasHover = stations !== undefined && hovered >= 0 && hovered < stations.points.length;
  const about = hasHover
    ? { name: stations.names[hovered] ?? `point ${stations.points[hovered]}`, value: stations.values[hovered] }
    : selected;
  const meaning = stations?.meanings.find((own) => own.value === about?.value)?.meaning;
  const value = valueText(about?.value, (stations?.scale ?? frame?.scale)?.units ?? '', meaning);

  return (
    <div class="map">
      <div class="bar">
        {variables.length > 1 && (
          <Select
            label="Variable on the map"
            value={variable.name}
            options={variables.map((own) => [own.name, own.name])}
            onChange={setName}
          />
        )}
        <Caption frame={frame} />
        {variable.hasField && (
          <span class="group">
            {selected && <Button onClick={zoomToSelected}>Show its cells</Button>}
            <Select label="Colour of the stations" value={colourBy} options={COLOUR_BY} onChange={setColourBy} />
          </span>
        )}
      </div>
      <FieldControls map={map} wanted={field} isPlaying={isPlaying} setPlaying={setPlaying} onChoose={setField} />
      <MapPane
        map={map}
        area={area}
        overlayScale={stations?.scale}
        overlay={overlay}
        readout={
          about && (
            <>
              {about.name}: <b>{value}</b>
              {about === selected && (
                <span class="unseen">
                  {selected.cells
                    .slice(0, 12)
                    .map(
                      ({ km, weight, value: own }) =>
                        ` Cell at ${km} km${weight === undefined ? '' : `, weight ${weight.toFixed(3)}`}, value ${own ?? 'none'}.`,
                    )}
                </span>
              )}
            </>
          )
        }
        clickHint="selects the station"
        onHover={(pointer) => setHovered(indexAt(pointer))}
        onClick={(pointer) =>
          frame && indexAt(pointer) >= 0 && onStation(frame.stations.points[indexAt(pointer)], frame.block)
        }
        onSave={(bytes) => host.tell('savePng', { name: `${variable.name} map`, bytes })}
      />
    </div>
  );
}
