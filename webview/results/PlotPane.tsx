import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { labelOf } from '../../src/dataset/axis';
import type { Label } from '../../src/dataset/labels';
import { isMemberAxis } from '../../src/dataset/members';
import type { ResultSummary } from '../../src/views/result/summary';
import type { Slider } from '../../src/views/types';
import type { PlotKind, PlotQuery } from '../../src/views/plot/types';
import { labelName, labelText } from '../../src/views/words';
import { aboutOf, Notes } from '../plot/Notes';
import { Panels } from '../plot/Panels';
import { pictureOf } from '../plot/picture';
import { useZoom } from '../plot/useZoom';
import { ZoomButtons } from '../plot/ZoomButtons';
import { Button, Checkbox, Labelled, Select } from '../shared/controls';
import { useAnswer, useSaved } from '../shared/hooks';
import { FailureMessage, Message } from '../shared/Message';
import { Sliders } from '../shared/Sliders';
import { useTheme } from '../shared/theme';
import { host } from './host';

interface Props {
  id: number;
  kind: PlotKind;
  summary: ResultSummary;
  points: number[];
  onPoints(points: number[]): void;
}

/** A label with more values than this gets a slider. Members are always listed, since a band is one of their choices. */
const MOST_LISTED = 60;
/** The choice of a line for each member. No label is this. */
const EACH = true;

function isListed(slider: Slider): boolean {
  return slider.codes.length <= MOST_LISTED || isMemberAxis(slider);
}

function choicesOf(slider: Slider, hasBands: boolean): [Label | null | typeof EACH, string][] {
  const each = Array.from(slider.codes, (code) => labelOf(slider, code) ?? '').map((label): [Label, string] => [
    label,
    labelText(slider.units === '1' ? { units: '' } : slider, label),
  ]);
  return hasBands ? [[null, 'mean and range'], [EACH, 'each'], ...each] : [[null, 'all'], ...each];
}

/** Time series under each other, or a skew-T and profiles side by side, with a panel for each unit. */
export function PlotPane({ id, kind, summary, points: selected, onPoints }: Props): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const theme = useTheme();
  const [labels, setLabels] = useSaved<PlotQuery['labels']>(`${kind} labels`, {});
  const [name, setName] = useSaved(`${kind} variable`, '');
  const [eachMember, setEachMember] = useSaved(`${kind} each member`, false);
  const [isPlain, setIsPlain] = useSaved(`${kind} plain`, false);
  const [areAll, setAreAll] = useState(false);
  useLayoutEffect(() => setAreAll(false), [selected.join()]);
  const points = selected.length > 0 ? selected : summary.firstPoints;
  const column = summary.variables.find((own) => own.name === name)?.column;
  const query: PlotQuery = { kind, points: areAll ? 'all' : points, labels, column, eachMember, isPlain };
  const {
    result: plot,
    error,
    question,
    isPending,
  } = useAnswer(() => host.ask('plot', query), [id, JSON.stringify(query)]);
  const zoom = useZoom(plot);

  const save = async (): Promise<void> => {
    if (plot && holder.current)
      host.tell('savePng', { name: kind, bytes: await pictureOf(plot, holder.current, theme) });
  };
  const choose = (label: string, value: Label | null): void => setLabels({ ...labels, [label]: value });
  const sliders = plot?.sliders ?? [];
  const { stationChoices, lineCount, rowsAre } = summary;
  const drawn = plot?.points.length === 1 ? plot.points[0] : undefined;
  const hasOthers = lineCount > points.length;
  const hasHint = hasOthers && !areAll && selected.length === 0 && stationChoices.length === 0;
  const hint = `Select ${rowsAre === 'times' ? 'a cell' : 'rows'} to draw other stations.`;
  const hasBands = (slider: Slider): boolean => isMemberAxis(slider) && !plot?.skewT && slider.codes.length > 2;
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
            onChange={(point) => (setAreAll(false), onPoints(point === undefined ? [] : [point]))}
          />
        )}
        {summary.variables.length > 1 && (
          <Select
            label="Variables to draw"
            value={column === undefined ? '' : name}
            options={[['', 'all variables'], ...summary.variables.map((own): [string, string] => [own.name, own.name])]}
            onChange={setName}
          />
        )}
        {plot?.hasAir && (
          <Select
            label="Diagram"
            value={isPlain}
            options={[
              [false, 'skew-T'],
              [true, 'plain panels'],
            ]}
            onChange={setIsPlain}
          />
        )}
        {sliders.filter(isListed).map((slider) => (
          <Labelled key={slider.name} text={labelName(slider)}>
            <Select<Label | null | typeof EACH>
              label={labelName(slider)}
              value={plot?.labels[slider.name] ?? (eachMember && hasBands(slider) ? EACH : null)}
              options={choicesOf(slider, hasBands(slider))}
              onChange={(value) => {
                if (hasBands(slider)) setEachMember(value === EACH);
                choose(slider.name, value === EACH ? null : value);
              }}
            />
          </Labelled>
        ))}
        {hasOthers && (
          <Checkbox checked={areAll} onChange={setAreAll}>
            All stations
          </Checkbox>
        )}
        {plot && aboutOf(plot) && <span class="muted">{aboutOf(plot)}</span>}
        <span class="grow muted if-room">{hasHint && <span>{hint}</span>}</span>
        <span class="group tools">
          {zoom && <ZoomButtons zoom={zoom} />}
          <Button label="Save the plot as PNG" disabled={!plot} onClick={() => void save()}>
            PNG
          </Button>
        </span>
      </div>
      <Sliders
        sliders={sliders.filter((slider) => !isListed(slider))}
        shown={Object.fromEntries(
          Object.entries({ ...plot?.labels, ...labels }).map(([label, value]) => [label, value ?? '']),
        )}
        onChange={({ labels: all, changed = '' }) => choose(changed, all?.[changed] ?? null)}
      />
      <FailureMessage error={error} question={question} />
      {plot?.panels.length === 0 && !plot.skewT && (
        <Message kind="info">This variable has nothing along {labelName(plot.along)}.</Message>
      )}
      <Panels holder={holder} plot={plot} isUpright={kind === 'sounding'} zoom={zoom} />
      <Notes notes={plot?.notes ?? []} />
    </div>
  );
}
