import type { Label } from '../../dataset/labels';
import { qualifier, type Effect, type Qualifier } from './qualifier';

/** How ECMWF's archive files a field. Its type and stream may be all that says what the values are. */
export interface Mars {
  type: number;
  stream: number;
}

/** Analyses, forecasts, members, means, quantiles and images of the quantity itself. 0 is a type that was never set. */
const PLAIN_TYPES = [
  0, 1, 2, 3, 4, 5, 6, 9, 10, 11, 14, 17, 19, 20, 21, 22, 23, 24, 25, 26, 29, 31, 32, 34, 40, 42, 43, 45, 47, 52, 60,
  65, 70, 71, 72, 73, 74, 75, 80, 81, 82, 84, 86, 87, 88, 89, 90,
];

type Rows = Record<number, [suffix: string, longName: string, effect: Effect] | undefined>;

const TYPES: Rows = {
  12: ['ef', 'error of the first guess', 'difference'],
  13: ['ea', 'error of the analysis', 'difference'],
  15: ['cs', 'standard deviation of a cluster', 'difference'],
  16: ['fp', 'probability', 'percent'],
  18: ['es', 'ensemble standard deviation', 'difference'],
  27: ['efi', 'extreme forecast index', 'index'],
  28: ['efic', 'extreme forecast index of the control', 'index'],
  30: ['ep', 'probability', 'percent'],
  33: ['4i', 'analysis increment', 'difference'],
  35: ['me', 'model error', 'difference'],
  36: ['pd', 'probability', 'percent'],
  38: ['sot', 'shift of tails', 'index'],
  39: ['eme', 'model error', 'difference'],
  44: ['wes', 'weighted ensemble standard deviation', 'difference'],
  46: ['ses', 'scaled ensemble standard deviation', 'difference'],
  48: ['taes', 'ensemble standard deviation of a time mean', 'difference'],
  61: ['icp', 'perturbation', 'difference'],
  62: ['sv', 'singular vector', 'difference'],
  63: ['as', 'adjoint singular vector', 'difference'],
  64: ['svar', 'signal variance', 'square'],
  83: ['fcstdev', 'standard deviation in time', 'difference'],
  85: ['estdtm', 'ensemble standard deviation of a time mean', 'difference'],
};

const ANOMALY: Rows[number] = ['anomaly', 'anomaly', 'difference'];
const STREAMS: Rows = {
  1070: ['msdc', 'monthly standard deviation or covariance', 'difference'],
  1073: ['mnvr', 'monthly variance or covariance', 'square'],
  1074: ['msda', 'standard deviation or covariance of daily means', 'difference'],
  ...Object.fromEntries([1097, 1202, 1205, 1208, 1211, 1224].map((stream) => [stream, ANOMALY])),
};

/** Gradients and cluster information have no units that a table could give, and are left among the unknown. */
export function marsQualifier({ type, stream }: Mars): Qualifier | undefined {
  const row = PLAIN_TYPES.includes(type)
    ? STREAMS[stream]
    : (TYPES[type] ?? [`type${type}`, `MARS type ${type}`, 'unknown']);
  return row && qualifier(row[0], row[1], '', row[2]);
}

/** ECMWF's experiment version: 1 is final ERA5, and 5 preliminary. Research versions have letters. */
export function experimentOf(octets: Buffer): Label | undefined {
  const text = octets.toString('latin1');
  return /^\d{4}$/.test(text) ? Number(text) : /^[a-z\d]{4}$/i.test(text) ? text : undefined;
}
