import type { Grid, Points } from '../grid';
import { Neighbours } from '../neighbours';
import { Origin, Position } from '../sphere';
import { meanSpacingKm, type Coordinates } from './coordinates';
import { sweep } from './sweep';
import { Tree } from './tree';

/** Rough costs in nanoseconds, to choose the cheaper way. */
const COST = { sweepCell: 8, sweepPoint: 1500, treeCell: 300, treePoint: 17_000 };
const WIDEST_SWEEP_KM = 3000;

/** Finds neighbours among listed cells: by sweeps of growing radius while they pay, and by a tree for the rest. */
export class ListedSearch {
  readonly spacingKm: number;
  private tree?: Tree;

  constructor(private readonly coordinates: Coordinates) {
    this.spacingKm = meanSpacingKm(coordinates);
  }

  /** A search among some cells of a grid. Its results are indices into `cells`. */
  static ofCells(grid: Grid, cells: Int32Array): ListedSearch {
    const [latitudes, longitudes] = [new Float64Array(cells.length), new Float64Array(cells.length)];
    const position = new Position();
    cells.forEach((cell, index) => {
      grid.position(cell, position);
      latitudes[index] = position.latitude;
      longitudes[index] = position.longitude;
    });
    return new ListedSearch({ latitudes, longitudes });
  }

  nearest(points: Points, k: number): Neighbours {
    const found = new Neighbours(points.latitudes.length, k);
    let wanted: number[] = [];
    points.latitudes.forEach((latitude, point) => Number.isNaN(latitude) || wanted.push(point));

    let radiusKm = this.spacingKm * (Math.sqrt(k / Math.PI) + 0.5);
    for (; radiusKm > 0 && radiusKm < WIDEST_SWEEP_KM && this.sweepPays(wanted.length); radiusKm *= 4) {
      if (!sweep(this.coordinates, points, wanted, radiusKm, found)) break;
      wanted = wanted.filter((point) => found.reach(point) > radiusKm);
    }
    const origin = new Origin();
    for (const point of wanted) {
      this.tree ??= new Tree(this.coordinates);
      this.tree.search(origin.moveTo(points.latitudes[point], points.longitudes[point]), found, point);
    }
    return found;
  }

  private sweepPays(points: number): boolean {
    const cells = this.coordinates.latitudes.length;
    const byTree = (this.tree ? 0 : cells * COST.treeCell) + points * COST.treePoint;
    return points > 0 && cells * COST.sweepCell + points * COST.sweepPoint < byTree;
  }
}
