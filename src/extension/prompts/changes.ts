import type { EngineClient } from '../../jobs/engineClient';
import type { PickSpec, RequestArgument, ResultsRequests } from '../../protocol';
import { nameOfFiles } from '../names';
import { withProgress } from '../progress';
import { forecastAmong } from '../remote/source';
import type { Services } from '../services';
import { askForCoordinates } from './coordinates';
import { askForGrids } from './grids';
import { levelTerms } from './levels';
import { askForStations, settleStations } from './stations';
import { askForTimeZone } from './timeZone';
import { askForVariables, catalogueAsker } from './variables';

type Change = (spec: PickSpec, engine: EngineClient, services: Services) => Promise<Partial<PickSpec> | undefined>;

/** The parts of a pick that the results view changes through a prompt. Each gives what changes, unless the user gives up. */
export const CHANGES: Record<RequestArgument<ResultsRequests['change']>, Change> = {
  async variables(spec, engine, services) {
    const { variables } = await withProgress(`Opening ${nameOfFiles(spec.grids)}`, async (call) =>
      engine.call('catalogue', { files: await services.files.gridFiles(spec) }, call),
    );
    const ask = catalogueAsker(engine, await services.files.gridFiles(spec));
    const choice = await askForVariables(variables, spec.options.variables ?? [], ask);
    if (!choice) return undefined;
    const terms = [...(spec.options.select ?? []), ...choice.terms, ...levelTerms(choice.levels)];
    // A search was for the variables before, and would hide the new ones.
    return {
      options: { search: undefined, select: undefined, ...(await ask({ variables: choice.names, terms })).pick },
    };
  },
  async stations(_spec, engine, services) {
    const given = await askForStations(services);
    const stations = given && 'uri' in given ? await settleStations(given.uri, engine, services) : given;
    // Another file may write its dates the other way round.
    return stations && { stations, options: { dateOrder: undefined } };
  },
  async columns(spec, engine, services) {
    const stations =
      'uri' in spec.stations ? await settleStations(spec.stations.uri, engine, services, true) : undefined;
    return stations && { stations };
  },
  async grids(spec, _engine, services) {
    const added = await askForGrids(services, 'Add grid files');
    if (!added) return undefined;
    const grids = [...new Set([...spec.grids, ...added])];
    // A second forecast is refused before it costs the view its result.
    forecastAmong(grids);
    return { grids };
  },
  async otherGrids(_spec, _engine, services) {
    const grids = await askForGrids(services, 'Other grid files');
    // When the totals restart was said of the old files.
    return grids && { grids, coordinates: services.memory.coordinates(grids[0]), options: { restart: undefined } };
  },
  async coordinates(spec, engine, services) {
    const coordinates = await askForCoordinates(spec.grids, engine, services);
    return coordinates && { coordinates };
  },
  async timezone(spec) {
    const zone = await askForTimeZone(spec.options.timezone);
    return zone === undefined ? undefined : { options: { timezone: zone === 'UTC' ? undefined : zone } };
  },
};
