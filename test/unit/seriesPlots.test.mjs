import { describe, expect, test } from 'vitest';
import { lineColour } from '../../webview/plot/colours';
import { runsOf } from '../../webview/plot/peaks';
import { Ruler } from '../../webview/plot/ruler';
import { editorOn, plotted } from './plotting.mjs';
import { cf, coordinate, hours, over } from './steps/air.mjs';
import { grib, HERE, KELVIN, message, RAIN, rain, range, series, START } from './steps/support.mjs';

/** A calendar counts from the year 0. */
const TO_1970 = 719_528 * 86_400;
const inHours = (seconds) => Array.from(seconds, (own) => (own - TO_1970 - START / 1000) / 3600);
const first = async (...asked) => {
  const {
    panels: [{ title, lines }],
  } = await plotted(...asked);
  return { title, lines, ...lines[0] };
};

describe('rain', () => {
  test('is bars over its own windows', async () => {
    const { mark, spans, title } = await first(grib(rain(1, 1, 1), rain(2, 2, 1), rain(6, 5, 3)), HERE, {});
    expect([mark, inHours(spans.starts), inHours(spans.ends)]).toEqual(['bars', [0, 1, 2], [1, 2, 5]]);
    expect(title).toMatch(/sum over 1 to 3 h$/);
  });

  test('is a line while it is a running total, and bars once it is each step’s', async () => {
    const path = grib([1, 2, 3].map((hour) => rain(2 * hour, hour, hour)));
    expect(await first(path, HERE, {})).toMatchObject({
      mark: 'line',
      title: expect.stringContaining('running total'),
    });
    const { mark, spans, values } = await first(path, HERE, { deaccumulate: true });
    expect([mark, inHours(spans.starts), [...values]]).toEqual(['bars', [0, 1, 2], [2, 2, 2]]);
  });

  test('has NetCDF’s bounds, wherever its time is within them, and a period’s edges', async () => {
    const path = series(
      [12, 36],
      { tp: [() => 1, { ...RAIN, cell_methods: 'time: sum' }] },
      { bounds: (hour) => [hour - 12, hour + 12] },
    );
    for (const options of [{}, { every: '1d' }]) {
      const { spans } = await first(path, HERE, options);
      expect([inHours(spans.starts), inHours(spans.ends)]).toEqual([
        [0, 24],
        [24, 48],
      ]);
    }
  });

  test('with no stated windows says so, and is no bars if it only rises until midnight', async () => {
    const showers = await first(series(range(48), { tp: [(hour) => hour % 5, RAIN] }), HERE, {});
    expect(showers).toMatchObject({ mark: 'bars', title: expect.stringContaining('does not state') });
    const steps = await first(series(range(8), { tp: [(hour) => [0, 0, 5, 5, 5, 8, 8, 8][hour], RAIN] }), HERE, {});
    expect(steps.mark).toBe('line');
    const daily = await first(series(range(48, 1), { tp: [(hour) => ((hour - 1) % 24) + 1, RAIN] }), HERE, {});
    expect(daily).toMatchObject({ mark: 'line', title: expect.stringContaining('running total') });
  });
});

describe('members', () => {
  const AT = [[50, 10]];
  const members = (units, valueOf, attributes) =>
    cf({
      time: hours([0, 6]),
      number: coordinate('number', '1', range(11)),
      x: over(
        ['time', 'number'],
        units,
        [0, 1].flatMap((time) => range(11).map((member) => valueOf(member, time))),
        attributes,
      ),
    });
  const bandsOf = ({ bands }) => bands.map(({ name, low, high }) => [name, low[0], high[0]]);

  test('are a mean within bands, and partial where one is missing', async () => {
    const line = await first(
      members('K', (member, time) => (time && member === 10 ? NaN : 200 + member ** 2)),
      AT,
      {},
    );
    expect([line.lines.length, [...line.values], [...line.partial]]).toEqual([1, [235, 228.5], [0, 1]]);
    expect(bandsOf(line)).toEqual([
      ['min to max', 200, 300],
      ['10 to 90 %', 201, 281],
    ]);
  });

  test('that were picked as statistics are bands too, with the spread apart', async () => {
    const { panels } = await plotted(
      members('K', (member) => 280 + member),
      AT,
      { ensemble: ['p90', 'mean', 'std', 'p10'] },
    );
    expect(panels.map(({ lines }) => lines.length)).toEqual([1, 1]);
    expect([panels[0].lines[0].values[0], bandsOf(panels[0].lines[0])]).toEqual([285, [['10 to 90 %', 281, 289]]]);
  });

  test.for([
    ['points', 'degree', { standard_name: 'wind_from_direction' }],
    ['steps', '1', { flag_values: [0, 350], flag_meanings: 'dry wet' }],
  ])('of directions and categories are never averaged, and are %s', async ([mark, units, attributes]) => {
    const { lines } = await first(
      members(units, (member) => (member % 2) * 350, attributes),
      AT,
      {},
    );
    expect(lines.map((line) => [line.mark, line.values[0]])).toEqual(
      range(11).map((member) => [mark, (member % 2) * 350]),
    );
  });
});

test('three hundred stations each get a line and a colour', async () => {
  const { lines } = await first(
    series(range(3), { t: [() => 280, KELVIN] }),
    range(300).map((i) => [0, (i + 0.5) / 300]),
    {},
  );
  expect(lines.map(({ values }) => values[0])).toEqual(range(300).map((i) => (i < 150 ? 280 : 380)));
  expect(new Set(range(300).map((i) => lineColour(i, { isDark: true }))).size).toBe(300);
});

test('ten hourly years keep each pixel’s extremes, and their gaps', () => {
  const values = Float64Array.from(range(87_600), (i) => Math.sin(i * i));
  const gaps = new Uint8Array(values.length).fill(1, 50_000, 50_001);
  const runs = runsOf(
    [0, values.length],
    (i) => i / 120,
    (i) => values[i],
    gaps,
  );
  expect(runs.map((run) => [run[0], run.at(-1)])).toEqual([
    [0, 49_999],
    [50_001, 87_599],
  ]);
  const kept = runs.flat();
  expect(kept.length).toBeLessThanOrEqual(4 * 731);
  for (const pixel of range(730)) {
    const all = range(120, 120 * pixel)
      .filter((i) => !gaps[i])
      .map((i) => values[i]);
    expect(kept.filter((i) => Math.floor(i / 120) === pixel).map((i) => values[i])).toEqual(
      expect.arrayContaining([Math.min(...all), Math.max(...all)]),
    );
  }
});

test('a zoom keeps its centre, stays within the whole, and always holds a place', () => {
  const whole = Ruler.of({ along: { role: 'time' }, places: Float64Array.from(range(11), (i) => 10 * i), panels: [] });
  expect(whole.zoomed(4, 0.2).range).toEqual([15, 40].map((end) => expect.closeTo(end)));
  expect(whole.zoomed(2).moved(5).range).toEqual([50, 100]);
  expect(whole.zoomed(2).moved(5).zoomed(0.5).isZoomed).toBe(false);
  expect(whole.between(0.11, 0.19).isZoomed).toBe(false);
});

describe('under the map', () => {
  const drawn = ({ drawing: { plot } }) => [inHours(plot.places), [...plot.panels[0].lines[0].values]];

  test('a series keeps to the map’s run, and is sent once for all its times', async () => {
    const ask = editorOn(
      grib([0, 6].flatMap((run) => [0, 6, 12].map((hour) => message(270 + run + hour / 6, { run, hour })))),
      HERE[0],
    );
    const answer = await ask('t2m', { index: 4 }, { units: 'metric' });
    expect(drawn(answer)).toEqual([[6, 12, 18], [2.85, 3.85, 4.85].map((value) => expect.closeTo(value))]);
    expect(await ask('t2m', { index: 5 }, { units: 'metric', known: answer.key })).toEqual({
      ...answer,
      field: 5,
      drawing: undefined,
    });
    expect(drawn(await ask('t2m', { index: 0 }, { known: answer.key }))).toEqual([
      [0, 6, 12],
      [270, 271, 272],
    ]);
  });

  test('runs that follow each other are one series, and a total is not mixed with its buckets', async () => {
    const runs = grib([0, 2].flatMap((run) => [1, 2].map((hour) => rain(run + hour, hour, 1, run))));
    expect(drawn(await editorOn(runs, HERE[0])('tp', {}))).toEqual([
      [1, 2, 3, 4],
      [1, 2, 3, 4],
    ]);
    const ask = editorOn(
      grib(
        rain(1, 1, 1),
        [2, 3].flatMap((hour) => [rain(hour, hour, hour), rain(1, hour, 1)]),
      ),
      HERE[0],
    );
    expect(drawn(await ask('tp', { labels: { step: 3, window: 3 } }, { kind: 'series' }))[1]).toEqual([1, 2, 3]);
    expect(drawn(await ask('tp', { labels: { step: 3, window: 1 } }))[1]).toEqual([1, 1, 1]);
  });

  test('a new question ends the last one', async () => {
    const ask = editorOn(series(range(5), { a: [() => 1, KELVIN], b: [() => 2, KELVIN] }), HERE[0]);
    const [a, b] = await Promise.all([ask('a', {}), ask('b', {})]);
    expect([a.drawing, drawn(b)[1]]).toEqual([undefined, [2, 2, 2, 2, 2]]);
  });
});
