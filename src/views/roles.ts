import type { LabelInfo } from '../dataset/labels';
import type { Quantity } from '../dataset/quantity';

export function isTime({ role }: Pick<LabelInfo, 'role'>): boolean {
  return role === 'time';
}

/** A model's levels have no role, and are known only by the quantities that are on them. */
export function isVertical({ name, role }: LabelInfo, quantities: readonly Quantity[] = []): boolean {
  return (
    ['pressure', 'height', 'depth'].includes(role) || quantities.some(({ meaning }) => meaning.levels?.axis === name)
  );
}
