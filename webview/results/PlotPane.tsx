import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { labelOf } from '../../src/dataset/axis';
import type { Label } from '../../src/dataset/labels';
import type { ResultSummary } from '../../src/views/summary';
import type { PlotKind, PlotQuery, Slider } from '../../src/views/types';
import { toPng, type PicturePart } from '../shared/canvas';
import { Button, Labelled, Select } from '../shared/controls';
import { withUnits } from '../shared/format';
import { useAnswer, useSaved, useSize } from '../shared/hooks';
import { Message } from '../shared/Message';
import { Sliders } from '../shared/Sliders';
import { useTheme } from '../shared/theme';
import { Chart } from './Chart';
import { lineStyles } from './chartOptions';
import { host } from './host';

interface Props {
  id: number;
  kind: PlotKind;
  summary: ResultSummary;
  points: number[];
  onPoints(points: number[]): void;
}

/** A label with more values than this gets a slider, and cannot be drawn all at once. */
const MOST_LISTED = 60;
/** Room for a panel's title and legend. */
const TEXT_HEIGHT = 50;
const SMALLEST = { width: 230, height: 130 };

function choicesOf(slider: Slider): [Label, string][] {
  return Array.from(slider.codes, (code) => labelOf(slider, code) ?? '').map((label) => [
    label,
    withUnits(label, slider.units),
  ]);
}

/** Time series under each other, or soundings side by side, with a panel for each unit. */
export function PlotPane({ id, kind, summary, points: selected, onPoints }: Props): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const size = useSize(holder);
  const theme = useTheme();
  const [labels, setLabels] = useSaved<PlotQuery['labels']>(`${kind} labels`, {});
  const [name, setName] = useSaved(`${kind} variable`, '');
  const points = selected.length > 0 ? selected : summary.firstPoints;
  const query = { kind, points, labels, column: summary.variables.find((own) => own.name === name)?.column };
  const { result: plot, error, isPending } = useAnswer(() => host.ask('plot', query), [id, JSON.stringify(query)]);

  const count = plot?.panels.length || 1;
  const chartSize =
    kind === 'series'
      ? { width: size.width - 24, height: Math.max(SMALLEST.height, Math.floor(size.height / count) - TEXT_HEIGHT) }
      : {
          width: Math.min(640, Math.max(SMALLEST.width, Math.floor((size.width - 24) / count))),
          height: Math.max(SMALLEST.height, size.height - TEXT_HEIGHT),
        };
  const save = async (): Promise<void> => {
    const canvases = holder.current?.querySelectorAll('canvas') ?? [];
    const parts = (plot?.panels ?? []).flatMap(({ title, lines }, index): PicturePart[] => [
      { text: title },
      canvases[index],
      ...lineStyles(lines, theme).map((style, line) => ({ ...style, text: lines[line].name })),
    ]);
    const chosen = Object.entries(plot?.labels ?? {}).flatMap(([label, value]) =>
      value === null ? [] : { text: `${label} ${value}` },
    );
    host.tell('savePng', { name: kind, bytes: await toPng([...chosen, ...parts], theme) });
  };
  const choose = (label: string, value: Label | null): void => setLabels({ ...labels, [label]: value });
  const sliders = plot?.sliders ?? [];
  const { stationChoices, lineCount, rowsAre } = summary;
  const drawn = plot?.points.length === 1 ? plot.points[0] : undefined;
  const hasOthers = lineCount > points.length && selected.length === 0 && stationChoices.length === 0;
  const hint = `Select ${rowsAre === 'times' ? 'a cell' : 'rows'} to draw other stations.`;
  return (
    <div class="plots" aria-busy={isPending}>
      <div class="bar">
        {stationChoices.length > 0 && (
          <Select<number | undefined>
            label="Station to draw"
            value={drawn}
            options={[
              ...(drawn === undefined ? [[undefined, 'several stations'] as const] : []),
              ...stationChoices.map(({ point, name: text }) => [point, text] as const),
            ]}
            onChange={(point) => onPoints(point === undefined ? [] : [point])}
          />
        )}
        {summary.variables.length > 1 && (
          <Select
            label="Variables to draw"
            value={query.column === undefined ? '' : name}
            options={[['', 'all variables'], ...summary.variables.map((own): [string, string] => [own.name, own.name])]}
            onChange={setName}
          />
        )}
        {sliders
          .filter(({ codes }) => codes.length <= MOST_LISTED)
          .map((slider) => (
            <Labelled key={slider.name} text={slider.name}>
              <Select<Label | null>
                label={slider.name}
                value={plot?.labels[slider.name] ?? null}
                options={[[null, 'all'], ...choicesOf(slider)]}
                onChange={(value) => choose(slider.name, value)}
              />
            </Labelled>
          ))}
        <span class="grow muted caption">{plot?.note ?? (hasOthers ? hint : '')}</span>
        <Button label="Save the plot as PNG" disabled={!plot} onClick={() => void save()}>
          PNG
        </Button>
      </div>
      <Sliders
        sliders={sliders.filter(({ codes }) => codes.length > MOST_LISTED)}
        shown={Object.fromEntries(
          Object.entries({ ...plot?.labels, ...labels }).map(([label, value]) => [label, value ?? '']),
        )}
        onChange={({ labels: all, changed = '' }) => choose(changed, all?.[changed] ?? null)}
      />
      {error && <Message kind="error">{error}</Message>}
      <div class={`panels ${kind}`} ref={holder} role="group" aria-label="Plots" tabIndex={0}>
        {plot?.panels.length === 0 && <Message kind="info">This variable has nothing along {plot.along.name}.</Message>}
        {size.width > 0 &&
          plot?.panels.map((panel, index) => (
            <Chart key={index} kind={kind} plot={plot} panel={panel} size={chartSize} theme={theme} />
          ))}
      </div>
    </div>
  );
}
