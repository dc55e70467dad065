import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { PointKind, PointPlot as Answer, PointQuery } from '../../src/engine/pointPlot';
import type { UnitSystem } from '../../src/options/options';
import type { MapStation } from '../../src/protocol';
import type { FieldChoice, FieldRef } from '../../src/views/types';
import { aboutOf, Notes } from '../plot/Notes';
import { Panels } from '../plot/Panels';
import { pictureOf } from '../plot/picture';
import { useZoom } from '../plot/useZoom';
import { ZoomButtons } from '../plot/ZoomButtons';
import { Button, Select } from '../shared/controls';
import { failureOf, useSaved, useTries, type Failure } from '../shared/hooks';
import { FailureMessage, ProgressLine } from '../shared/Message';
import { useTheme } from '../shared/theme';
import { host } from './host';

interface Props {
  field: FieldRef;
  /** Changes when the file does. */
  source: unknown;
  stations: MapStation[];
  units: UnitSystem;
  /** Moves the map to another time or level. */
  onChoose(field: FieldChoice): void;
}

interface State extends Failure {
  answer?: Answer;
  /** The file and the variable that the answer is of. */
  source?: unknown;
  variable?: string;
  isPending: boolean;
}

const KIND_NAMES: Record<PointKind, string> = {
  amounts: 'each step',
  series: 'time series',
  skewT: 'skew-T',
  profile: 'profile',
};

/** Each question goes out at once, since it ends the one before, which may be a slow one. */
function usePointPlot(query: Omit<PointQuery, 'page' | 'known'>, source: unknown): State {
  const [state, setState] = useState<State>({ isPending: true });
  const [page] = useState(Math.random);
  const tries = useTries(state.question);
  useLayoutEffect(() => {
    let isWanted = true;
    const held = state.source === source ? state.answer : undefined;
    const { variable } = query.ref;
    setState((last) => ({ ...last, ...(last.question && { error: undefined, question: undefined }), isPending: true }));
    host.ask('pointPlot', { ...query, page, known: held?.drawing && held.key }).then(
      (answer) => {
        const drawing = answer.drawing ?? (answer.key === held?.key ? held.drawing : undefined);
        if (isWanted) setState({ answer: { ...answer, drawing }, source, variable, isPending: false });
      },
      async (error: unknown) => {
        const failure = failureOf(error);
        // Another kind of plot may need less.
        const kinds =
          isWanted && failure.question
            ? await host.ask('pointPlot', { ...query, page, isForKinds: true }).catch(() => undefined)
            : undefined;
        if (isWanted)
          setState((last) => ({
            answer: kinds ?? (last.answer && { ...last.answer, drawing: undefined }),
            variable,
            ...failure,
            isPending: false,
          }));
      },
    );
    return () => (isWanted = false);
  }, [JSON.stringify(query), source, tries]);
  useEffect(() => () => host.tell('pointPlot', { ...query, page, stations: [] }), []);
  return state;
}

/** The series or the profile of the map's variable at its stations. It fills the box that it is given. */
export function PointPlot({ field, source, stations, units, onChoose }: Props): JSX.Element | null {
  const holder = useRef<HTMLDivElement>(null);
  const theme = useTheme();
  const [kind, setKind] = useSaved<PointKind | undefined>('pointPlotKind', undefined);
  const { answer, variable, error, question, isPending } = usePointPlot({ ref: field, stations, units, kind }, source);
  // The last variable's plot must not stand under the next one's map.
  const { plot, stops } = (variable === field.variable && answer?.drawing) || {};
  const zoom = useZoom(plot);
  const marker = answer && stops?.places[stops.fields.indexOf(answer.field)];

  const choose = (place: number): void => {
    const stop = stops?.places.indexOf(place) ?? -1;
    if (stops && stop >= 0) onChoose({ index: stops.fields[stop] });
  };
  const save = async (): Promise<void> => {
    if (!plot || !holder.current || !answer?.kind) return;
    const name = `${field.variable} ${KIND_NAMES[answer.kind]}`;
    host.tell('savePng', { name, bytes: await pictureOf(plot, holder.current, theme) });
  };
  if (!error && variable === field.variable && answer?.kinds.length === 0) return null;
  return (
    <section class="plots point-plot" aria-label="Plot at the stations" aria-busy={isPending}>
      <div class="bar">
        {answer && answer.kinds.length > 1 && (
          <Select
            label="Plot at the stations"
            value={kind && answer.kinds.includes(kind) ? kind : answer.kinds[0]}
            options={answer.kinds.map((own) => [own, KIND_NAMES[own]] as const)}
            onChange={setKind}
          />
        )}
        <span class="grow muted about">
          <span>{plot && aboutOf(plot)}</span>
          {isPending && <ProgressLine fallback="Reading the values" />}
        </span>
        {zoom && <ZoomButtons zoom={zoom} around={marker} />}
        <Button label="Save the plot as PNG" disabled={!plot} onClick={() => void save()}>
          PNG
        </Button>
      </div>
      <FailureMessage kind="warning" error={error} question={question} />
      <Panels
        holder={holder}
        plot={plot}
        isUpright={answer?.kind === 'skewT' || answer?.kind === 'profile'}
        zoom={zoom}
        marker={marker}
        firstSounding={stations.length - 1}
        onChoose={choose}
      />
      <Notes notes={plot?.notes ?? []} />
    </section>
  );
}
