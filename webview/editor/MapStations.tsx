import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { MapStation } from '../../src/protocol';
import { parsePosition } from '../../src/stations/angle';
import { Button, TextField } from '../shared/controls';
import { Message } from '../shared/Message';
import { host } from './host';

interface Props {
  stations: MapStation[];
  valueOf(station: MapStation): string;
  onAdd(latitude: number, longitude: number): void;
  onChange(stations: MapStation[]): void;
  onPick(): void;
}

/** The stations that were clicked or typed, with the shown field's value at each. */
export function MapStations({ stations, valueOf, onAdd, onChange, onPick }: Props): JSX.Element {
  const [typed, setTyped] = useState('');
  const [refused, setRefused] = useState<string>();
  const add = (text: string): void => {
    const position = parsePosition(text);
    setRefused(position ? undefined : text);
    if (!position) return;
    onAdd(...position);
    setTyped('');
  };
  return (
    <div class="stations">
      <div class="bar">
        <span class="group">
          <TextField
            label="Latitude and longitude of a new station"
            placeholder="Click the map, or type 40.76, -111.88"
            size={34}
            value={typed}
            onInput={setTyped}
            onEnter={add}
          />
          <Button disabled={typed === ''} onClick={() => add(typed)}>
            Add station
          </Button>
        </span>
        {stations.length > 0 && (
          <span class="group">
            <Button look="primary" onClick={onPick}>
              Pick at these
            </Button>
            <Button onClick={() => host.tell('saveStations', stations)}>Save as CSV</Button>
          </span>
        )}
      </div>
      {refused !== undefined && (
        <Message kind="error">
          “{refused}” is not a position; type the latitude and then the longitude, as in 40.76, -111.88 or 40°45'N
          111°53'W.
        </Message>
      )}
      {stations.length > 0 && (
        <ul aria-label="Stations">
          {stations.map((station, index) => (
            <li key={`${index} ${station.latitude} ${station.longitude}`}>
              <TextField
                label={`Name of station ${index + 1}`}
                size={14}
                value={station.name}
                onInput={(name) => onChange(stations.with(index, { ...station, name }))}
              />
              <span class="muted">
                {station.latitude}, {station.longitude}
              </span>
              <b class="grow">{valueOf(station)}</b>
              <Button
                look="icon"
                label={`Remove ${station.name}`}
                onClick={() => onChange(stations.toSpliced(index, 1))}
              >
                ×
              </Button>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
