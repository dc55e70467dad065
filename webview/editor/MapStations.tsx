import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { MapStation } from '../../src/protocol';
import { parsePosition } from '../../src/stations/angle';
import { Button, TextField } from '../shared/controls';
import { useSaved } from '../shared/hooks';
import { Message } from '../shared/Message';
import { host } from './host';

interface Props {
  stations: MapStation[];
  valueOf(station: MapStation): string;
  onChange(stations: MapStation[]): void;
  onPick(): void;
  /** Their plot. */
  children: ComponentChildren;
}

export function NewStation({ onAdd }: { onAdd(latitude: number, longitude: number): void }): JSX.Element {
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
    <>
      <div class="bar new-station">
        <TextField
          label="Latitude and longitude of a new station"
          placeholder="Click the map, or type 40.8, -111.9"
          size={30}
          value={typed}
          onInput={setTyped}
          onEnter={add}
        />
        <Button disabled={typed === ''} onClick={() => add(typed)}>
          Add station
        </Button>
      </div>
      {refused !== undefined && (
        <Message kind="error">
          “{refused}” is not a position; type the latitude and then the longitude, as in 40.76, -111.88 or 40°45'N
          111°53'W.
        </Message>
      )}
    </>
  );
}

/** The contents beside the map lose their lower part, so what is above the variables scrolls away. */
function keepVariablesInView(): void {
  const [aside, variables] = ['aside', 'aside [aria-label=Variables]'].map((selector) =>
    document.querySelector(selector),
  );
  if (aside && variables)
    aside.scrollTop += Math.max(0, variables.getBoundingClientRect().top - aside.getBoundingClientRect().top);
}

/**
 * The stations that were clicked or typed, with the map's value and a plot at each. They take their room from the
 * file's contents, so that the map does not move under the click that brings them.
 */
export function MapStations({ stations, valueOf, onChange, onPick, children }: Props): JSX.Element {
  const [isLarge, setLarge] = useSaved('largePlot', false);
  const list = useRef<HTMLUListElement>(null);
  useLayoutEffect(() => list.current?.scrollTo(0, list.current.scrollHeight), [stations.length]);
  const panel = useRef<HTMLDivElement>(null);
  useLayoutEffect(keepVariablesInView, []);
  const enlarge = (): void => {
    setLarge(!isLarge);
    requestAnimationFrame(() => panel.current?.scrollIntoView({ block: 'nearest' }));
  };
  return (
    <div ref={panel} class={isLarge ? 'stations large' : 'stations'} role="group" aria-label="At the stations">
      <div class="bar">
        <span class="group grow">
          <Button look="primary" onClick={onPick}>
            Pick at these
          </Button>
          <Button onClick={() => host.tell('saveStations', stations)}>Save stations</Button>
        </span>
        <span>
          <span class="enlarge">
            <Button look="icon" label={isLarge ? 'Shrink the plot' : 'Enlarge the plot'} onClick={enlarge}>
              {isLarge ? '⤡' : '⤢'}
            </Button>
          </span>
          <Button look="icon" label="Remove all stations" onClick={() => onChange([])}>
            ×
          </Button>
        </span>
      </div>
      <ul aria-label="Stations" ref={list}>
        {stations.map((station, index) => (
          <li
            key={`${index} ${station.latitude} ${station.longitude}`}
            title={`${station.latitude}, ${station.longitude}`}
          >
            <TextField
              label={`Name of station ${index + 1}`}
              size={9}
              value={station.name}
              onInput={(name) => onChange(stations.with(index, { ...station, name }))}
            />
            <span class="muted position">
              {station.latitude}, {station.longitude}
            </span>
            <b class="grow">{valueOf(station)}</b>
            <Button look="icon" label={`Remove ${station.name}`} onClick={() => onChange(stations.toSpliced(index, 1))}>
              ×
            </Button>
          </li>
        ))}
      </ul>
      {children}
    </div>
  );
}
