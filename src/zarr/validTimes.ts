/** Forecast stores often have only runs and leads. Without a valid time, a run would be taken for one. */
import { readPhysical } from '../cf/packing';
import { Chunk } from '../cf/raw/chunk';
import { leafName, text, type RawVariable } from '../cf/raw/file';
import { decodeTimes, parseTimeUnits, timeUnitsOf, type TimeUnits } from '../cf/time';
import { groupBy, product } from '../collections';
import { DamagedError } from '../errors';
import type { Work } from '../io/work';
import { checkLimit, LIMITS } from '../limits';
import { joinKey, parentOf } from './stores/store';

const EPOCH = 'since 1970-01-01';
const LEAD_NAME = /^(prediction_timedelta|lead_?time|step|forecast_(period|hour))$/;
const RUN_NAME = /^(init(ialization)?_time(_utc)?|(forecast_)?reference_time|time)$/;

function leadUnitsOf(lead: RawVariable): TimeUnits | undefined {
  const isLead = text(lead, 'standard_name') === 'forecast_period' || LEAD_NAME.test(leafName(lead));
  return isLead && !/^(mon|y)/i.test(text(lead, 'units'))
    ? parseTimeUnits(`${text(lead, 'units')} ${EPOCH}`, '')
    : undefined;
}

/** A plain `time` beside a `step` may be either, so there it has to say that it is the run. */
function isRun(run: RawVariable, lead: RawVariable): boolean {
  if (text(run, 'standard_name') === 'forecast_reference_time') return true;
  return leafName(run) === 'time' ? leafName(lead) === 'prediction_timedelta' : RUN_NAME.test(leafName(run));
}

function validTimeOf(run: RawVariable, runUnits: TimeUnits, lead: RawVariable, leadUnits: TimeUnits): RawVariable {
  const shape = [run.shape[0], lead.shape[0]];
  const read = async (_: number[], work: Work): Promise<Chunk> => {
    checkLimit(product(shape), LIMITS.fieldsInVariable, 'valid times');
    const runs = decodeTimes(await readPhysical(run, work), runUnits, run.type === 'float');
    if (!runs) throw new DamagedError(`its ${run.name} has values that are no dates`);
    const leads = Float64Array.from(
      await readPhysical(lead, work),
      (value) => leadUnits.toSeconds(value) - leadUnits.toSeconds(0),
    );
    const epoch = runUnits.calendar.daysTo(1970, 1, 1) * 86_400;
    const times = new Float64Array(product(shape)).map(
      (_, place) => runs[Math.floor(place / leads.length)] - epoch + leads[place % leads.length],
    );
    return new Chunk(new Uint8Array(times.buffer), 'double', true);
  };
  return {
    name: joinKey(parentOf(run.name), 'valid_time'),
    type: 'double',
    dimensions: [run.name, lead.name],
    shape,
    attributes: {
      standard_name: 'time',
      long_name: `${leafName(run)} plus ${leafName(lead)}`,
      units: `seconds ${EPOCH}`,
      calendar: runUnits.calendar.name,
    },
    floatAttributes: [],
    chunks: () => ({ shape, parallel: 1, read }),
    strings: () => [],
  };
}

/** One for each group that has runs and leads and none of its own. The variables along both then name it. */
export function addValidTimes(variables: readonly RawVariable[]): RawVariable[] {
  if (variables.some((own) => leafName(own) === 'valid_time' || (own.shape.length > 1 && timeUnitsOf(own)))) return [];
  const axes = variables.filter(({ name, dimensions }) => String(dimensions) === name);
  return [...groupBy(axes, ({ name }) => parentOf(name)).values()].flatMap((group) => {
    const lead = group.find(leadUnitsOf);
    const run = lead && group.find((own) => timeUnitsOf(own) && isRun(own, lead));
    const [runUnits, leadUnits] = [run && timeUnitsOf(run), lead && leadUnitsOf(lead)];
    if (!run || !runUnits || !leadUnits) return [];
    const valid = validTimeOf(run, runUnits, lead, leadUnits);
    const forecasts = variables.filter(({ dimensions }) => valid.dimensions.every((own) => dimensions.includes(own)));
    for (const variable of forecasts)
      variable.attributes.coordinates = `${text(variable, 'coordinates')} valid_time`.trim();
    return forecasts.length > 0 ? [valid] : [];
  });
}
