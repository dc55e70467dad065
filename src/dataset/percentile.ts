/** Of ascending values. Linear between the two ranks around it, as in NumPy. */
export function percentileOf(sorted: Float64Array, share: number): number {
  const rank = (share / 100) * (sorted.length - 1);
  const low = Math.floor(rank);
  return rank === low ? sorted[low] : sorted[low] + (rank - low) * (sorted[low + 1] - sorted[low]);
}
