import type { Method as MethodName, PickOptions } from '../options';
import { bilinear } from './bilinear';
import type { Method } from './method';
import { weighted } from './weighted';

const nearest: Method = { combines: false, stencil: (_grid, _points, neighbours) => ({ neighbours }) };

const METHODS: Record<MethodName, Method> = { nearest, weighted, bilinear };

/** A statistic is over the k nearest cells, unweighted, whichever method is named. */
export function methodOf({ method = 'nearest', stat }: PickOptions): Method {
  return stat ? { ...nearest, combines: true } : METHODS[method];
}
