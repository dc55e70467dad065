import type { EngineClient } from '../../jobs/engineClient';
import type { PickSpec, RequestArgument, ResultsRequests } from '../../protocol';
import type { Services } from '../services';
import { askForCoordinates } from './coordinates';
import { askForGrids } from './grids';
import { askForStationFile, settleStations } from './stations';
import { askForVariables } from './variables';

type Change = (spec: PickSpec, engine: EngineClient, services: Services) => Promise<PickSpec | undefined>;

/** The parts of a pick that the results view changes through a prompt. Each gives the new pick, unless the user gives up. */
export const CHANGES: Record<RequestArgument<ResultsRequests['change']>, Change> = {
  async variables(spec, engine, services) {
    const catalogue = await engine.call('catalogue', { files: await services.files.gridFiles(spec) });
    const variables = await askForVariables(catalogue.variables, spec.options.variables);
    return variables && { ...spec, options: { ...spec.options, variables } };
  },
  async stations(spec, engine, services) {
    const uri = await askForStationFile(services);
    const stations = uri === undefined ? undefined : await settleStations(uri, engine, services);
    return stations && { ...spec, stations };
  },
  async columns(spec, engine, services) {
    const stations =
      'uri' in spec.stations ? await settleStations(spec.stations.uri, engine, services, true) : undefined;
    return stations && { ...spec, stations };
  },
  async grids(spec, _engine, services) {
    const added = await askForGrids(services, 'Add grid files');
    return added && { ...spec, grids: [...new Set([...spec.grids, ...added])] };
  },
  async coordinates(spec, engine, services) {
    const coordinates = await askForCoordinates(spec.grids, engine, services);
    return coordinates && { ...spec, coordinates };
  },
};
