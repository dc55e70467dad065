import { sharedArray } from '../io/shared';

export const SCORES = ['n', 'bias', 'mae', 'rmse', 'correlation'] as const;
export type Score = (typeof SCORES)[number];

/** Whether a score has the units of its variable. */
export function isMeasured(score: Score): boolean {
  return score !== 'n' && score !== 'correlation';
}

/** A sum of terms that cancel is left with their rounding errors, which are far below this share of their size. */
const NOISE = 1e-10;

function withoutNoise(sum: number, size: number): number {
  return Math.abs(sum) < NOISE * size ? 0 : sum;
}

/** Running sums for each site, and last for all. The moments follow Welford, so that kelvins and pascals keep their digits. */
export class Tally {
  private readonly counts: Float64Array;
  private readonly errors: Float64Array;
  private readonly sizes: Float64Array;
  private readonly squares: Float64Array;
  /** For each site: the model's mean, the observations', their two sums of squared deviations, and that of the products. */
  private readonly moments: Float64Array;

  constructor(private readonly siteCount: number) {
    [this.counts, this.errors, this.sizes, this.squares] = [0, 1, 2, 3].map(() => new Float64Array(siteCount + 1));
    this.moments = new Float64Array(5 * (siteCount + 1));
  }

  add(site: number, error: number, observed: number): void {
    if (Number.isNaN(error)) return;
    this.addTo(site, error, observed);
    this.addTo(this.siteCount, error, observed);
  }

  /** Directions have no correlation of this kind, and neither has a constant. */
  scores(score: Score, isDirection: boolean): Float64Array {
    const { counts, errors, sizes, squares, moments } = this;
    const of: Record<Score, (site: number) => number> = {
      n: (site) => counts[site],
      bias: (site) => withoutNoise(errors[site], sizes[site]) / counts[site],
      mae: (site) => sizes[site] / counts[site],
      rmse: (site) => Math.sqrt(squares[site] / counts[site]),
      correlation(site) {
        const [, , ofModel, ofObserved, shared] = moments.subarray(5 * site);
        const isConstant = Math.min(ofModel, ofObserved) <= 1e-18 * counts[site] * moments[5 * site] ** 2;
        return isDirection || isConstant ? NaN : withoutNoise(shared / Math.sqrt(ofModel * ofObserved), 1);
      },
    };
    const scores = sharedArray(Float64Array, counts.length);
    for (let site = 0; site < scores.length; site++)
      scores[site] = score === 'n' ? of.n(site) : Number(of[score](site).toPrecision(6));
    return scores;
  }

  private addTo(site: number, error: number, observed: number): void {
    const { moments } = this;
    const at = 5 * site;
    const count = ++this.counts[site];
    this.errors[site] += error;
    this.sizes[site] += Math.abs(error);
    this.squares[site] += error * error;
    const ofModel = observed + error - moments[at];
    const ofObserved = observed - moments[at + 1];
    moments[at] += ofModel / count;
    moments[at + 1] += ofObserved / count;
    moments[at + 2] += ofModel * (observed + error - moments[at]);
    moments[at + 3] += ofObserved * (observed - moments[at + 1]);
    moments[at + 4] += ofModel * (observed - moments[at + 1]);
  }
}
