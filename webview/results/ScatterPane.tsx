import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { counted } from '../../src/errors';
import type { ResultSummary } from '../../src/views/result/summary';
import type { FieldChoice } from '../../src/views/types';
import { grouped, labelName, labelText } from '../../src/views/words';
import { prepare } from '../shared/canvas';
import { Button, Select } from '../shared/controls';
import { useAnswer, useSaved, useSize } from '../shared/hooks';
import { Message } from '../shared/Message';
import { toPng } from '../shared/png';
import { Sliders } from '../shared/Sliders';
import { useTheme } from '../shared/theme';
import { drawScatter, scatterSize } from './drawScatter';
import { host } from './host';

/** The model against the observations, with those of the selected stations on top. */
export function ScatterPane({
  id,
  summary,
  points,
}: {
  id: number;
  summary: ResultSummary;
  points: number[];
}): JSX.Element {
  const [holder, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const size = scatterSize(useSize(holder));
  const theme = useTheme();
  const [name, setName] = useSaved('scatterVariable', '');
  const [field, setField] = useSaved<FieldChoice>('scatterField', {});
  const errors = summary.variables.filter(({ isError }) => isError);
  const variable = errors.find((own) => own.name === name) ?? errors[0];
  const query = { column: variable.column, field, selected: points };
  const {
    result: scatter,
    error,
    isPending,
  } = useAnswer(() => host.ask('scatter', query), [id, JSON.stringify(query)]);
  useLayoutEffect(() => {
    if (canvas.current && scatter) drawScatter(prepare(canvas.current, size), size, scatter, theme);
  }, [scatter, size.width, size.height, theme]);

  const save = async (): Promise<void> => {
    if (!scatter || !canvas.current) return;
    const labels = Object.entries(scatter.labels).map(([label, value = '']) => {
      const units = scatter.sliders.find((slider) => slider.name === label)?.units ?? '';
      return `${labelName({ name: label })} ${labelText({ units }, value)}`;
    });
    const parts = [{ text: scatter.title }, { text: labels.join(', ') }, canvas.current];
    host.tell('savePng', { name: 'scatter', bytes: await toPng(parts, theme) });
  };
  const drawn = scatter?.all.model.length ?? 0;
  return (
    <div class="plots" aria-busy={isPending}>
      <div class="bar">
        {errors.length > 1 && (
          <Select
            label="Variable to compare"
            value={variable.name}
            options={errors.map((own) => [own.name, own.name.replace(/_error$/, '')])}
            onChange={setName}
          />
        )}
        <span class="grow caption">
          <h2>{scatter?.title}</h2>
          {scatter && (
            <span class="muted">
              {drawn < scatter.count && `a sample of ${grouped(drawn)} from `}
              {counted(scatter.count, 'pair')}
              {scatter.selected.model.length > 0 && '; the selected stations’ in orange'}
            </span>
          )}
        </span>
        <Button label="Save the plot as PNG" disabled={!scatter} onClick={() => void save()}>
          PNG
        </Button>
      </div>
      {scatter && (
        <Sliders
          sliders={scatter.sliders}
          shown={scatter.labels}
          pending={isPending ? field : undefined}
          onChange={setField}
        />
      )}
      {error && <Message kind="error">{error}</Message>}
      <div class="scatter" ref={holder}>
        <canvas
          ref={canvas}
          style={{ ...size }}
          role="img"
          aria-label="The model against the observations, with the line on which they are equal"
        />
      </div>
    </div>
  );
}
