import { describe, expect, test } from 'vitest';
import { grib1Message, octets } from '../../../scripts/lib/writeGrib.mjs';
import { labelsAt } from '../../../src/dataset/axis';
import { fixture, inFileOrder, open, reference } from '../support.mjs';
import { ecmwfDefinition, ecmwfSection, field, interval, pickFrom, relation } from './support.mjs';

const METRIC = { layout: 'long', units: 'metric' };
const derived = (code, more) => field({ template: 2, tail: [octets([1, code], [1, 20])], ...more });
const statistic = (...codes) => field({ template: 8, tail: [interval(6, ...codes.map((code) => [code, 6]))] });
const related = (code) => field({ template: 105, tail: [interval(6, [0, 6]), relation(code)] });
const mars1 = (type, stream, parameter = [128, 167]) =>
  grib1Message({ value: 3, centre: 98, parameter, level: [1, 0], local: ecmwfDefinition({ type, stream }) });
const mars2 = (type) => field({ centre: 98, local: ecmwfSection({ type }) });

// Each field holds 3, as a temperature's parameter.
const PLAIN = [-270.15, '°C'];
const DIFFERENCE = [3, '°C'];
const NOT_ITSELF = /not the quantity itself/;
const UNKNOWN = /does not know/;

test.each([
  ['4.3: a hindcast', field({ process: 15 }), 't2m', PLAIN],
  ['4.3: an initialization increment', field({ process: 21 }), 't2m', DIFFERENCE, NOT_ITSELF],
  ['4.3: a probability without its template', field({ process: 5 }), 't2m', [3, '%'], NOT_ITSELF],
  [
    '4.3: a percentile of a probability forecast',
    field({ process: 5, template: 6, tail: [octets([1, 50])] }),
    't2m',
    PLAIN,
  ],
  ['4.3: an anomaly', field({ process: 23 }), 't2m', DIFFERENCE, NOT_ITSELF],
  ['4.3: NCEP’s probability-matched mean', field({ process: 193 }), 't2m', PLAIN],
  ['4.3: NCEP’s confidence', field({ process: 192 }), 't2m', [3, '1'], NOT_ITSELF],
  ['4.3: DWD’s nudging', field({ process: 202, centre: 78 }), 't2m', PLAIN],
  ['4.3: DWD’s bias', field({ process: 206, centre: 78 }), 't2m', DIFFERENCE, NOT_ITSELF],
  ['4.3: another centre’s local code', field({ process: 193, centre: 85 }), 't2m', [3, 'K'], UNKNOWN],
  ['4.3: a reserved code', field({ process: 77 }), 't2m', [3, 'K'], UNKNOWN],
  ['4.7: an error’s template with any process', field({ template: 7 }), 't2m_error', DIFFERENCE],
  ['4.7: a variance', derived(10), 't2m', [3, 'K**2'], NOT_ITSELF],
  ['4.7: NCEP’s median', derived(194), 't2m', PLAIN],
  ['4.7: NCEP’s climate percentile', derived(197), 't2m', [3, '%'], NOT_ITSELF],
  ['4.7: NCEP’s deviation from climate', derived(198), 't2m', DIFFERENCE, NOT_ITSELF],
  ['4.7: the same code from elsewhere', derived(198, { centre: 85 }), 't2m', [3, 'K'], UNKNOWN],
  ['4.10: a median', statistic(13), 't2m', PLAIN],
  ['4.10: a root mean square', statistic(5), 't2m_rms', [3, 'K']],
  ['4.10: a sum', statistic(11), 't2m', [3, 'K']],
  ['4.10: a return period', statistic(12), 't2m', [3, 'years'], NOT_ITSELF],
  ['4.10: NCEP’s standard deviation', statistic(202), 't2m', DIFFERENCE, NOT_ITSELF],
  ['4.10: a mean of standard deviations', statistic(0, 6), 't2m', DIFFERENCE, NOT_ITSELF],
  ['4.10: a reserved code', statistic(60), 't2m', [3, 'K'], UNKNOWN],
  ['4.101: an anomaly', related(0), 't2m_anomaly', DIFFERENCE],
  ['4.101: a standardized anomaly', related(1), 't2m_anomaly', [3, '1']],
  ['4.101: a climatology', related(3), 't2m_climatology', PLAIN],
  ['4.101: an extreme forecast index', related(20), 't2m_efi', [3, '1']],
  ['4.101: a reserved code', related(99), 't2m_relation99', [3, 'K'], UNKNOWN],
  ['MARS: the mean of a time mean', mars1(47), 't2m', PLAIN],
  ['MARS: errors in the analysis', mars1(13), 't2m', DIFFERENCE, NOT_ITSELF],
  ['MARS: the shift of tails', mars1(38), 't2m', [3, '1'], NOT_ITSELF],
  ['MARS: a stream of anomalies', mars1(80, 1224), 't2m', DIFFERENCE, NOT_ITSELF],
  ['MARS: a gradient', mars1(50), 't2m', [3, 'K'], UNKNOWN],
  ['MARS: an increment in edition 2', mars2(33), 't2m', DIFFERENCE, NOT_ITSELF],
  ['MARS: a forecast in edition 2', mars2(9), 't2m', PLAIN],
  ['the K index', field({ parameter: [0, 7, 2] }), 'kx', [3, 'K']],
  ['the KO index', field({ parameter: [0, 7, 3] }), 'kox', [3, 'K']],
  ['a lifted index', field({ parameter: [0, 7, 0] }), 'pli', DIFFERENCE],
  ['an unknown template', field({ template: 999 }), 't', [3, 'K'], UNKNOWN],
])('%s', async (_, message, variable, [value, units], warning) => {
  const { rows, warnings } = await pickFrom(message, METRIC);
  expect(rows).toMatchObject([{ variable, value, units }]);
  const said = warnings.filter((text) => NOT_ITSELF.test(text) || UNKNOWN.test(text));
  expect(said).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test('a spread beside its mean gets a column of its own, and the mean keeps the plain one', async () => {
  const { rows } = await pickFrom([mars1(48), mars1(47)], { units: 'metric' });
  expect(rows).toMatchObject([{ t2m: -270.15, t2m_taes: 3 }]);
});

test('a parameter that is an anomaly by name needs no warning in a stream of them', async () => {
  expect(await pickFrom(mars1(80, 1224, [171, 167]), { layout: 'long' })).toMatchObject({
    rows: [{ units: 'K', value: 3 }],
    warnings: [],
  });
});

describe('layouts', () => {
  const labelled = async (name) =>
    inFileOrder(await open(fixture(`grib/${name}`))).map(({ variable, field }) => ({
      ...labelsAt(variable.axes, field),
      line: variable.lineOf(field),
    }));

  test('every template that ecCodes writes gives the labels that it reads', async () => {
    const got = await labelled('templates.grib2');
    expect(got).toHaveLength(reference('grib/templates.grib2').length);
    reference('grib/templates.grib2').forEach((keys, index) => {
      const { step, window, isobaricInhPa, number, percentile, quantile, constituent, line } = got[index];
      const { template, lengthOfTimeRange } = keys;
      expect({ template, step, window, isobaricInhPa, number, percentile, quantile, constituent }).toEqual({
        template,
        step: keys.hourOfEndOfOverallTimeInterval ?? keys.forecastTime,
        window: lengthOfTimeRange,
        isobaricInhPa: keys.scaledValueOfFirstFixedSurface && keys.scaledValueOfFirstFixedSurface / 100,
        number: keys.perturbationNumber,
        percentile: keys.percentileValue,
        quantile: keys.quantileValue,
        constituent: keys.aerosolType ?? keys.constituentType,
      });
      expect([template, line.includes('wt ens mean')]).toEqual([template, keys.derivedForecast === 1]);
    });
  });

  test('every local definition of ECMWF gives the numbers that ecCodes reads', async () => {
    const got = await labelled('definitions.grib1');
    expect(got).toHaveLength(reference('grib/definitions.grib1').length);
    reference('grib/definitions.grib1').forEach(({ definition, ...keys }, index) => {
      const { number, quantile, cluster, iteration, channel, expver } = got[index];
      expect({ definition, number: number ?? quantile, cluster, iteration, channel, expver }).toEqual({
        definition,
        number: keys.perturbationNumber,
        cluster: keys.clusterNumber ?? keys.tubeNumber,
        iteration: keys.iterationNumber,
        channel: keys.channelNumber ?? keys.band,
        expver: 1,
      });
    });
  });

  const large = octets([1, 3], [4, 700], [4, 1000]);
  const above = octets([1, 1], [1, 1], [1, 3], [1, 0], [4, 273], [5, null]);
  test.each([
    [118, { tail: [large, interval(6, [2, 6])] }, { number: 700, window: 6 }],
    [
      127,
      { head: [Buffer.alloc(25)], tail: [octets([1, 3], [1, 4], [1, 9]), interval(6, [2, 6])] },
      { number: 4, window: 6 },
    ],
    [155, { tail: [large, Buffer.alloc(7), interval(6, [2, 6])] }, { number: 700, window: 6 }],
    [120, { tail: [octets([1, 3], [4, 50]), above, interval(6, [2, 6])] }, { threshold: 273, units: '%', window: 6 }],
    [112, { tail: [interval(6, [0, 6]), above, relation(0)] }, { variable: 't2m_anomaly_probability', units: '%' }],
    [
      138,
      { tail: [octets([1, 4], [4, 11]), Buffer.alloc(7), interval(6, [0, 6])] },
      { variable: 't2m_spread', window: 6 },
    ],
    [113, { head: [Buffer.of(1, 0, 9, 1, 1, 2, 1, 2, 1, 1), Buffer.alloc(16)] }, { variable: 't2m', level: 2 }],
    [
      100,
      {
        head: [octets([2, 5], [2, 24], [2, 8], [2, 30])],
        level: Buffer.alloc(0),
        tail: [octets([1, 3], [1, 4], [1, 50])],
      },
      { direction: 5, frequency: 8, number: 4 },
    ],
  ])('template 4.%i, as the Manual on Codes lays it out', async (template, parts, row) => {
    expect((await pickFrom(field({ template, ...parts }), { layout: 'long' })).rows).toMatchObject([row]);
  });
});
