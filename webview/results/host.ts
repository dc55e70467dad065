import type { ResultsEvent, ResultsRequests } from '../../src/protocol';
import { Host } from '../shared/host';

export const host = new Host<ResultsRequests, ResultsEvent>();
