/** The marks of a speed to the nearest five knots: 50 for a pennant, 10 for a feather and 5 for half of one. */
export function barbMarks(knots: number): { pennants: number; feathers: number; halves: number } {
  const fives = Math.round(knots / 5);
  return { pennants: Math.floor(fives / 10), feathers: Math.floor((fives % 10) / 2), halves: fives % 2 };
}

/** No wind is so fast, and a fill value taken for one would need endless pennants. */
const FASTEST = 500;
/** As shares of the staff's length. */
const [REACH, LEAN, SPACING, PENNANT, RING] = [0.4, 0.14, 0.14, 0.2, 0.13];

/**
 * A wind barb with its tip at x and y, in the context's current styles. `east` and `north` are in knots, to the right
 * and up on the screen. The staff points to where the wind comes from, and the feathers to the lower pressure.
 */
export function drawBarb(
  context: CanvasRenderingContext2D,
  x: number,
  y: number,
  east: number,
  north: number,
  isSouthern: boolean,
  length = 26,
): void {
  const knots = Math.hypot(east, north);
  if (!(knots <= FASTEST)) return;
  const { pennants, feathers, halves } = barbMarks(knots);
  context.beginPath();
  if (pennants + feathers + halves === 0) {
    context.arc(x, y, RING * length, 0, 2 * Math.PI);
    context.stroke();
    return;
  }
  const [staffX, staffY] = [(-east / knots) * length, (north / knots) * length];
  const side = isSouthern ? -1 : 1;
  const at = (along: number, across = 0): [number, number] => [
    x + along * staffX - side * across * staffY,
    y + along * staffY + side * across * staffX,
  ];
  // The staff grows where its marks would reach the tip.
  const end = Math.max(1, 0.2 + pennants * PENNANT + (feathers + halves) * SPACING);
  const firstFeather = end - pennants * PENNANT - (pennants > 0 ? SPACING / 2 : 0);
  context.moveTo(x, y);
  context.lineTo(...at(end));
  // A lone half feather is set in from the end, so that it is not read as a whole one.
  const start = pennants + feathers === 0 ? end - SPACING : firstFeather;
  for (let mark = 0; mark < feathers + halves; mark++) {
    const [along, share] = [start - mark * SPACING, mark < feathers ? 1 : 0.5];
    context.moveTo(...at(along));
    context.lineTo(...at(along + share * LEAN, share * REACH));
  }
  context.stroke();
  if (pennants === 0) return;
  context.beginPath();
  for (let mark = 0; mark < pennants; mark++) {
    const along = end - mark * PENNANT;
    context.moveTo(...at(along));
    context.lineTo(...at(along, REACH));
    context.lineTo(...at(along - PENNANT));
    context.closePath();
  }
  context.fill();
}
