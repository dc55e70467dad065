import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ResultSummary } from '../../src/views/result/summary';
import { useSaved } from '../shared/hooks';
import { Splitter } from '../shared/Splitter';
import { Tabs } from '../shared/Tabs';
import { PlotPane } from './PlotPane';
import { ScatterPane } from './ScatterPane';
import { StationMap } from './StationMap';
import { TablePane, type Reveal } from './TablePane';

type Tab = ResultSummary['plots'][number] | 'table';
const TAB_NAMES: Record<Tab, string> = {
  map: 'Map',
  series: 'Time series',
  sounding: 'Sounding',
  scatter: 'Scatter',
  table: 'Table only',
};

const PLOT_SHARE = 0.55;
/** So short a table leaves its room to the plot. */
const [FEW_ROWS, SHARE_OVER_FEW] = [4, 0.74];
/** In a low view the plot gives way, and the table keeps its bar, its heading and a few rows. */
const LEAST_PIXELS: [number, number] = [0, 190];

/** A result's plot and its table, which share the selected stations. */
export function Workbench({ id, summary }: { id: number; summary: ResultSummary }): JSX.Element {
  const [chosenTab, setTab] = useSaved<Tab | null>('tab', null);
  const [chosenPoints, setPoints] = useSaved<number[]>('points', []);
  const [reveal, setReveal] = useState<Reveal>();
  const tabs = (Object.keys(TAB_NAMES) as Tab[]).filter((name) => name === 'table' || summary.plots.includes(name));
  const tab = chosenTab && tabs.includes(chosenTab) ? chosenTab : summary.plots[0];
  const points = chosenPoints.filter((point) => point < summary.pointCount);

  const nameOf = (name: Tab): string =>
    (name === 'map' && summary.rowsAre === 'scores' && 'Map of bias') ||
    (name === 'sounding' && !summary.variables.some(({ isOfAir }) => isOfAir) && 'Profile') ||
    TAB_NAMES[name];
  const onStation = (point: number, block: number): void => {
    setPoints([point]);
    setReveal({ point, block });
  };
  return (
    <div class="workbench">
      <Tabs label="Views" tabs={tabs.map((name) => [name, nameOf(name)])} selected={tab} onChange={setTab} />
      <Splitter
        name="plot"
        label="Height of the plot above the table"
        initial={summary.rowCount <= FEW_ROWS ? SHARE_OVER_FEW : PLOT_SHARE}
        least={LEAST_PIXELS}
        above={
          tab !== 'table' && (
            <div class="plot-pane" role="tabpanel" aria-label={nameOf(tab)}>
              {tab === 'map' ? (
                <StationMap id={id} summary={summary} points={points} onStation={onStation} />
              ) : tab === 'scatter' ? (
                <ScatterPane id={id} summary={summary} points={points} />
              ) : (
                <PlotPane key={tab} id={id} kind={tab} summary={summary} points={points} onPoints={setPoints} />
              )}
            </div>
          )
        }
        below={<TablePane id={id} summary={summary} reveal={reveal} onPoints={setPoints} />}
      />
    </div>
  );
}
