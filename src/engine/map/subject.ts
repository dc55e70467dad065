/** What the colours of the editor's map stand for: a field, the speed of its wind, or a difference of either. */
import type { Dataset, Field } from '../../dataset/dataset';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import type { PickedArray } from '../../pick/pickedArray';
import type { PickedLayer } from '../../views/map/probe';
import { isTime } from '../../views/roles';
import { fieldBefore, fieldOf, variableNamed, type ShownField } from '../../views/shownField';
import { levelText, placeText, titleOf, whenOf, windowText } from '../../views/title';
import type { MapQuery } from '../../views/map/types';
import type { Stepped } from '../../views/types';
import type { OpenFiles } from '../openFiles';
import type { GridFiles } from '../request';
import { differenceOf, fieldToSubtract, namesakeIn, warnOfWindows } from './difference';
import { arrayOf, layerOf, type LayerContext } from './layers';
import { componentsOf, windAt, type MapWind } from './wind';

export interface MapRequest extends MapQuery {
  files: GridFiles;
  otherFiles?: GridFiles;
}

export interface Subject {
  dataset: Dataset;
  context: LayerContext;
  shown: ShownField;
  /** Before its units and any difference. */
  array: PickedArray;
  layer: PickedLayer;
  title: string;
  when: string;
  /** Set where the colours are its speed. */
  wind?: MapWind;
  isDifference: boolean;
  minus?: Stepped;
  /** The field that is subtracted. A difference without one is empty. */
  other?: Field;
}

/** What cannot be added to a map must not cost the map: its reason becomes a note. */
export async function orNote<Part>(make: () => Promise<Part>, work: Work): Promise<Part | undefined> {
  try {
    return await make();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    work.warn(error.message);
    return undefined;
  }
}

async function lessAnother(subject: Subject, request: MapRequest, open: OpenFiles): Promise<Subject> {
  const { shown, context, wind, layer } = subject;
  const { work } = context;
  const empty = { ...subject, layer: differenceOf(layer), title: `Difference of ${subject.title}` };
  let minus: Stepped | undefined;
  const made = await orNote(async (): Promise<Subject> => {
    const datasets = request.otherFiles ? (await open.open(request.otherFiles, work)).datasets : context.datasets;
    const variable = request.otherFiles ? namesakeIn(datasets, shown.variable) : shown.variable;
    const first = request.otherFiles ? undefined : { labels: timesOf(fieldOf(variable, { index: 0 })) };
    const other = request.minus?.isPrevious
      ? fieldBefore(shown)
      : fieldToSubtract(shown, variable, request.minus?.time ?? first);
    if (!other) throw new InputError('This is the first time, so there is none before it to subtract.');
    if (!request.minus?.isPrevious) minus = { labels: other.labels, sliders: other.sliders.filter(isTime) };

    await warnOfWindows(shown, other, work);
    const array = wind ? (await windAt(other, { ...context, datasets })).speed : arrayOf(other);
    const file = variable.fileOf(other.field);
    const [own, theirs] = await Promise.all(
      [shown, other].map(async (field) => [...placeText(field), await windowText(field, work)]),
    );
    const about = [request.other?.name, whenOf(other), ...theirs.filter((text) => !own.includes(text))];
    return {
      ...empty,
      other,
      layer: differenceOf(layer, await layerOf(array, context), file),
      when: `${subject.when} minus ${about.filter(Boolean).join(', ')}`.trim(),
    };
  }, work);
  return { ...(made ?? empty), minus };
}

function timesOf({ sliders, labels }: ShownField): ShownField['labels'] {
  return Object.fromEntries(sliders.filter(isTime).map(({ name }) => [name, labels[name]]));
}

export async function subjectOf(request: MapRequest, open: OpenFiles, work: Work): Promise<Subject> {
  const { ref, units = 'stored' } = request;
  const { datasets } = await open.open(request.files, work);
  const dataset = datasets[ref.dataset] ?? datasets[0];
  const context = { datasets, units, work };
  const shown = fieldOf(variableNamed(dataset, ref.variable), ref.field);
  const isWind = request.wind && shown.variable.meaning.wind?.partner;
  const wind = isWind ? await orNote(() => windAt(shown, context), work) : undefined;
  const array = wind?.speed ?? arrayOf(shown);
  const { name, longName, nature } = array.quantity;
  const subject = {
    dataset,
    context,
    shown,
    array,
    wind,
    layer: await layerOf(array, context),
    title: await titleOf(
      wind && !levelText(shown) ? `${longName} of ${componentsOf(wind)}` : longName || name,
      shown,
      work,
    ),
    when: whenOf(shown),
    isDifference: request.minus !== undefined && nature !== 'category',
  };
  return subject.isDifference ? lessAnother(subject, request, open) : subject;
}
