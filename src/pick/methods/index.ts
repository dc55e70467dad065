import { chosen, type Method as MethodName, type PickOptions } from '../../options/options';
import { bilinear } from './bilinear';
import type { Method } from './method';
import { weighted } from './weighted';

const nearest: Method = { combines: false, stencil: (_grid, _points, neighbours) => ({ neighbours }) };
const statistic: Method = { ...nearest, combines: true };

const METHODS: Record<MethodName, Method> = { nearest, weighted, bilinear };

/** A statistic is over the k nearest cells, unweighted, whichever method is named. */
export function methodOf(options: PickOptions): Method {
  return options.stat ? statistic : METHODS[chosen(options, 'method')];
}
