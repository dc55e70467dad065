/** The editor's map: the colours of a field, and what is drawn over them. */
import type { Variable } from '../../dataset/dataset';
import { inBaseUnits, KNOT } from '../../dataset/units';
import { InputError } from '../../errors';
import type { Work } from '../../io/work';
import { automaticScale, chosenScale } from '../../views/map/colourScale';
import { contoursOf } from '../../views/map/contours';
import { areGauges } from '../../views/map/gauges';
import type { Layer } from '../../views/map/layer';
import type { Painter, Window } from '../../views/map/painter';
import { probe } from '../../views/map/probe';
import { isTime } from '../../views/roles';
import { fieldLike, isAtSameTime, variableNamed } from '../../views/shownField';
import { numberOf, surveyOf } from '../../views/map/survey';
import { titleOf } from '../../views/title';
import type { FieldFrame, MapQuery, Probe, Spot, Viewport } from '../../views/map/types';
import { windMarksOf } from '../../views/map/windMarks';
import type { OpenFiles } from '../openFiles';
import { arrayOf, layerOf, unitChoices } from './layers';
import { orNote, subjectOf, type MapRequest, type Subject } from './subject';
import { componentsOf, windAt, windFieldFor, windsOf } from './wind';

/** Equal for the same values. A file that has changed has other variables. */
function keyOf({ shown, other, layer: { quantity }, wind, isDifference }: Subject): unknown[] {
  const fields = [shown, other].map((own) => own && [numberOf(own.variable), own.field]);
  return [fields, quantity.units, isDifference, wind !== undefined];
}

const hasContours = ({ nature, refusal, count }: Variable): boolean => nature === 'scalar' && !refusal && count > 0;

async function contourLayer(
  { dataset, shown, context, title }: Subject,
  own: Layer,
  { variable: name, field: choice }: NonNullable<MapQuery['contours']>,
): Promise<{ layer: Layer } & Pick<NonNullable<FieldFrame['contours']>, 'title' | 'labels' | 'sliders'>> {
  if (name === undefined) {
    if (own.quantity.nature !== 'scalar') throw new InputError('Directions and categories have no contours.');
    return { layer: own, title, labels: {}, sliders: [] };
  }
  const variable = variableNamed(dataset, name);
  const field = fieldLike(shown, variable, choice?.labels);
  if (!isAtSameTime(shown, field)) throw new InputError(`${name} has no field at this time, so it has no contours.`);
  return {
    layer: await layerOf(arrayOf(field), context),
    title: await titleOf(variable.longName || name, field, context.work),
    labels: field.labels,
    sliders: field.sliders.filter((slider) => !isTime(slider)),
  };
}

async function windOver({ wind: own, shown, dataset, context }: Subject, window: Window): Promise<FieldFrame['wind']> {
  const wind = own ?? (await windAt(windFieldFor(shown, dataset), context));
  const { units } = (await layerOf(wind.speed, context)).quantity;
  return {
    title: await titleOf(`Wind of ${componentsOf(wind)}`, wind.field, context.work),
    marks: await windMarksOf(wind, window),
    units,
    perKnot: KNOT / (inBaseUnits(units, 'm s-1') ?? NaN),
  };
}

export async function frameOf(
  request: MapRequest & { viewport: Viewport },
  open: OpenFiles,
  painter: Painter,
  work: Work,
): Promise<FieldFrame> {
  const { viewport, contours: wanted } = request;
  const subject = await subjectOf(request, open, work);
  const { dataset, shown, array, title, when, minus, isDifference } = subject;
  const { sample, tally, of, layer } = await surveyOf(subject.layer, keyOf(subject), 1, painter, work);
  const kind = viewport.kind ?? (isDifference ? 'diverging' : undefined);
  const scale = chosenScale(automaticScale(sample, layer.quantity, { tally, wanted: kind }), viewport);
  const picture = await painter.paint(layer, scale, viewport);

  const { grid } = layer;
  const { width, height } = viewport;
  const window = { key: `${grid.key} ${picture.linesKey}`, grid, box: picture.box, width, height };
  const isArea = !areGauges(grid);
  const hasWind = isArea && windsOf(dataset).length > 0;
  const contours =
    wanted && isArea
      ? await orNote(async () => {
          const { layer: lined, ...about } = await contourLayer(subject, layer, wanted);
          return {
            ...about,
            units: lined.quantity.units,
            ...(await contoursOf(lined, window, painter, work, wanted.interval)),
          };
        }, work)
      : undefined;
  const wind = request.wind && hasWind ? await orNote(() => windOver(subject, window), work) : undefined;
  return {
    ...picture,
    title,
    when,
    labels: shown.labels,
    sliders: shown.sliders,
    extremes: isDifference && !subject.other ? undefined : tally.extremes(of),
    minus,
    contours,
    wind,
    notes: work.notices.map(({ message }) => message),
    cautions: shown.variable.cautions.map((text) => `${shown.variable.name}: ${text}.`),
    offers: {
      units: unitChoices(
        contours && wanted?.variable ? [array.quantity, variableNamed(dataset, wanted.variable)] : [array.quantity],
      ),
      contours: isArea ? dataset.variables.filter(hasContours).map(({ name, longName }) => ({ name, longName })) : [],
      hasWind,
      hasDifference: array.quantity.nature !== 'category',
    },
  };
}

export async function probesOf(
  request: MapRequest & { spots: Spot[] },
  open: OpenFiles,
  work: Work,
): Promise<(Probe | null)[]> {
  const { layer, isDifference, wind, context } = await subjectOf(request, open, work);
  const is = isDifference ? 'difference' : wind && 'speed';
  const probes = await probe(
    layer,
    request.spots,
    wind && is === 'speed' ? await layerOf(wind.direction, context) : undefined,
  );
  return probes.map((own) => own && { ...own, is });
}
