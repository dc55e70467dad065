import { distinct, groupBy } from '../collections';
import { findCalendar, parseTime } from '../dataset/calendar';
import { levelText } from '../dataset/dataset';
import type { Label, LabelInfo } from '../dataset/labels';
import { InputError } from '../errors';
import { stationName, type Picked, type Slice } from './picked';
import { slidersOf } from './sliders';
import type { Plot, PlotKind, PlotLine, PlotQuery } from './types';

const MOST = { stations: 8, lines: 60, panels: 8 };
const VERTICAL_ROLES: LabelInfo['role'][] = ['pressure', 'height', 'depth'];
/** Members and model runs are best seen together; for other labels one value is chosen. */
const DRAWN_TOGETHER = /^(number|member|realization|ens\w*|time|file|percentile)$/;

function placeOf({ calendar }: LabelInfo, label: Label | undefined): number {
  const known = calendar === undefined ? undefined : findCalendar(calendar);
  return typeof label === 'number' ? label : known && label !== undefined ? parseTime(known, label) : NaN;
}

/** The first time of each hole in a regular series, such as a lost file leaves. A change to longer steps is no hole. */
export function skippedPlaces(places: number[]): number[] {
  const steps = places.slice(1).map((place, index) => place - places[index]);
  return steps.flatMap((step, index) => {
    const usual = Math.max(steps[index - 1] ?? 0, steps[index + 1] ?? Infinity);
    return step > 1.9 * usual ? places[index] + usual : [];
  });
}

/** GRIB's long names leave out the level: "Temperature" may be the skin's. */
function levelOf(slices: Slice[]): string | undefined {
  const levels = distinct(
    slices.map(
      ({
        entry: {
          output: { field, quantity },
        },
      }) => (quantity.name === field.variable.name ? levelText(field) : undefined),
    ),
  );
  return levels.length === 1 ? levels[0] : undefined;
}

/** The label that a plot runs along: the one with the most values in any one column. Valid time wins over step. */
export function axisOf(picked: Picked, kind: PlotKind): { info: LabelInfo; count: number } | undefined {
  const candidates = picked.labels.filter(({ role }) =>
    kind === 'series' ? role === 'time' : VERTICAL_ROLES.includes(role),
  );
  const counted = candidates.map((info) => {
    const counts = [...picked.byColumn.values()].map(
      (slices) => distinct(slices.map(({ labels }) => placeOf(info, labels[info.name]))).filter(Number.isFinite).length,
    );
    return { info, count: Math.max(...counts) };
  });
  const rank = ({ info, count }: (typeof counted)[number]): number =>
    count + (info.name === 'valid_time' ? Infinity : info.calendar ? 0.5 : 0);
  return counted.filter(({ count }) => count > 1).sort((a, b) => rank(b) - rank(a))[0];
}

export function plotOf(picked: Picked, query: PlotQuery): Plot {
  const along = axisOf(picked, query.kind)?.info;
  if (!along)
    throw new InputError(
      `The result has nothing to draw a ${query.kind} along; pick several ${query.kind === 'series' ? 'times' : 'levels'}.`,
    );
  const { stations, values: columns } = picked.schema;
  const place = ({ labels }: Slice): number => placeOf(along, labels[along.name]);
  const onAxis = picked.slices.filter(
    (slice) => Number.isFinite(place(slice)) && (query.column ?? slice.column) === slice.column,
  );
  const others = [...picked.labels].sort((a, b) => Number(b.name === 'valid_time') - Number(a.name === 'valid_time'));
  const sliders = slidersOf(
    onAxis.map(({ labels }) => labels),
    others,
    (index) => `${onAxis[index].column} ${place(onAxis[index])}`,
  ).map((slider) => ({ ...slider, values: slider.values.filter((value) => value !== '') }));
  const labels = Object.fromEntries(
    sliders.map(({ name, values, role }) => {
      const wanted = query.labels[name];
      const together = DRAWN_TOGETHER.test(name) && (query.kind === 'series' || role !== 'time');
      return [
        name,
        wanted === null || values.includes(wanted)
          ? wanted
          : together
            ? null
            : values[role === 'pressure' ? values.length - 1 : 0],
      ];
    }),
  );
  const shown = onAxis.filter((slice) =>
    sliders.every(({ name }) => labels[name] === null || (slice.labels[name] ?? labels[name]) === labels[name]),
  );
  const present = distinct(shown.map(place)).sort((a, b) => a - b);
  const skipped = query.kind === 'series' ? skippedPlaces(present) : [];
  const places = [...present, ...skipped].sort((a, b) => a - b);
  const indexOf = new Map(places.map((value, index) => [value, index]));
  const points = distinct(query.points)
    .filter((point) => point < stations.count)
    .slice(0, MOST.stations);

  const lineName = (slice: Slice): string => {
    const own = sliders.filter(({ name }) => labels[name] === null && slice.labels[name] !== undefined);
    return [columns[slice.column].name, ...own.map(({ name }) => `${name} ${slice.labels[name]}`)].join(', ');
  };
  const byUnits = [...groupBy(shown, ({ column }) => columns[column].units)];
  const panels = byUnits.slice(0, MOST.panels).map(([units, slices]) => {
    const names = distinct(slices.map(({ column }) => columns[column].name));
    const lines = [...groupBy(slices, lineName)].flatMap(([name, own]) =>
      points.map((point, station): PlotLine => {
        const [values, gaps] = [new Float64Array(places.length).fill(NaN), new Uint8Array(places.length)];
        for (const time of skipped) gaps[indexOf.get(time) ?? 0] = 1;
        for (const slice of own) {
          const value = slice.values[point * slice.placement.rows.perStation];
          const index = indexOf.get(place(slice)) ?? 0;
          if (Number.isFinite(value)) values[index] = value;
          else gaps[index] = 1;
        }
        return {
          name: points.length > 1 ? `${stationName(stations, point)}: ${name}` : name,
          values,
          gaps,
          variable: names.indexOf(columns[own[0].column].name),
          station,
        };
      }),
    );
    const about =
      names.length === 1
        ? [columns[slices[0].column].longName || names[0], levelOf(slices)].filter(Boolean).join(', ')
        : names.slice(0, 5).join(', ') + (names.length > 5 ? ', …' : '');
    return { units, title: points.length === 1 ? `${stationName(stations, points[0])}: ${about}` : about, lines };
  });
  const isCut =
    byUnits.length > MOST.panels ||
    query.points.length > MOST.stations ||
    panels.some(({ lines }) => lines.length > MOST.lines);
  return {
    along,
    places,
    panels: panels.map((panel) => ({ ...panel, lines: panel.lines.slice(0, MOST.lines) })),
    sliders,
    labels,
    note: isCut
      ? `At most ${MOST.stations} stations, ${MOST.panels} panels and ${MOST.lines} lines a panel are drawn; choose fewer to see the rest.`
      : undefined,
  };
}
