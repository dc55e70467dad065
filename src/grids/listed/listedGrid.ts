import { contentKey } from '../contentKey';
import { selectPoints, type Box, type Grid, type Points } from '../grid';
import type { Lattice } from '../lattice';
import type { Neighbours } from '../neighbours';
import { plateCarree } from '../projections/plateCarree';
import type { Projection } from '../projections/projection';
import { rotatedPole } from '../projections/rotatedPole';
import type { GridRecipe } from '../recipe';
import { DEGREES, Origin, RADIANS, type Position } from '../sphere';
import { blankUnusable, type Coordinates } from './coordinates';
import { Curvilinear } from './curvilinear';
import { ListedSearch } from './listedSearch';
import { CELLS_AROUND, isBeyondCells, isOutOfReach } from './meshEdge';
import { Splats } from './splat';

export interface ListedDefinition extends Coordinates {
  /** Given where the cells form rows and columns. */
  lattice?: Lattice;
  /** Given where the file also names the projection that its rows and columns follow. */
  plane?: Projection;
  /** The positions are those of gauges or other instruments, which have no cells around them. */
  arePoints?: boolean;
}

/** Beyond this from its centre a grid is drawn on a world map. */
const REGIONAL_KM = 5000;

/** A grid that is given as a position for every cell: curvilinear, a mesh, or scattered stations. */
export class ListedGrid implements Grid {
  readonly key: string;
  readonly kind: string;
  readonly size: number;
  readonly placedCells: number;
  readonly shape: string;
  readonly spacing: string;
  readonly followsPlane: boolean;
  readonly bytes: number;
  readonly recipe: GridRecipe;
  readonly corners?: Grid['corners'];
  private readonly search: ListedSearch;
  private readonly rows?: Curvilinear;
  private drawnPlane?: Projection;
  private splats?: Splats;

  /** Takes over the arrays, and blanks the cells whose position is unusable. */
  constructor(private readonly definition: ListedDefinition) {
    const { latitudes, longitudes, lattice, plane, arePoints } = definition;
    const hasArea = lattice !== undefined && lattice.columns > 1 && lattice.rows > 1;
    this.placedCells = blankUnusable(definition, hasArea);
    this.key = contentKey(
      `${lattice?.columns} ${arePoints === true} ${JSON.stringify(plane?.recipe)}`,
      latitudes,
      longitudes,
    );
    this.recipe = {
      key: this.key,
      listed: { latitudes, longitudes, arePoints, shape: lattice && [lattice.columns, lattice.rows] },
    };
    this.size = latitudes.length;
    this.search = new ListedSearch(definition);
    if (hasArea) this.rows = new Curvilinear(definition, lattice);
    this.corners = this.rows?.corners.bind(this.rows);
    this.kind = this.rows ? `curvilinear${plane ? ` (${plane.name})` : ''}` : 'unstructured';
    this.shape = lattice ? `${lattice.columns} × ${lattice.rows}` : `${this.size} cells`;
    this.spacing = `about ${Number(this.typicalSpacingKm().toPrecision(2))} km`;
    this.followsPlane = plane !== undefined;
    // With room for the tree and the splats, which are built on demand.
    this.bytes = latitudes.byteLength + longitudes.byteLength + 36 * this.size;
  }

  get plane(): Projection {
    return (this.drawnPlane ??= this.definition.plane ?? this.choosePlane());
  }

  position(cell: number, out: Position): void {
    out.latitude = this.definition.latitudes[cell];
    out.longitude = this.definition.longitudes[cell];
  }

  nearest(points: Points, k: number): Neighbours {
    const { latitudes, longitudes } = points;
    const { rows, definition } = this;
    const found = this.search.nearest(points, rows ? k : Math.max(k, CELLS_AROUND));
    const doubtful: number[] = [];
    for (let point = 0; point < found.count; point++) {
      const cell = found.cells[point * found.k];
      if (cell >= 0 && (!rows || rows.isBeyondEdge(latitudes[point], longitudes[point], cell))) doubtful.push(point);
    }
    // The fold of a tripolar grid and a hole in the coordinates look like edges, but have cells on the far side.
    const around = rows ? this.search.nearest(selectPoints(points, doubtful), CELLS_AROUND) : found;
    doubtful.forEach((point, index) => {
      const nearby = around.cellsOf(rows ? index : point).subarray(0, CELLS_AROUND);
      const isOutside =
        (!rows && isOutOfReach(definition, found.km[point * found.k], nearby)) ||
        isBeyondCells(definition, latitudes[point], longitudes[point], nearby);
      found.outside[point] = isOutside ? 1 : 0;
    });
    return found.first(k);
  }

  edgeCells(): number[] {
    return this.definition.lattice?.edgeCells() ?? [];
  }

  bounds(): Box {
    const { bounds } = this.splat();
    if (this.plane !== plateCarree) return bounds;
    return { left: -180, right: 180, bottom: Math.max(-90, bounds.bottom), top: Math.min(90, bounds.top) };
  }

  rasterise(box: Box, width: number, height: number): Int32Array {
    return this.splat().rasterise(box, width, height);
  }

  private sampleCells(): number[] {
    const count = Math.min(this.size, 2000);
    const cells = Array.from({ length: count }, (_, i) => Math.floor(((i + 0.5) * this.size) / count));
    return cells.filter((cell) => !Number.isNaN(this.definition.latitudes[cell]));
  }

  private typicalSpacingKm(): number {
    const steps = this.rows
      ? this.sampleCells()
          .map((cell) => this.stepKm(cell, 1, 0))
          .sort((a, b) => a - b)
      : [];
    return steps[steps.length >> 1] ?? this.search.spacingKm;
  }

  /** The shorter step to either side, which passes over the junk positions that ocean models give to land. */
  private stepKm(cell: number, columns: number, rows: number): number {
    const { rows: lines } = this;
    if (!lines) return 0;
    const [before, after] = [lines.neighbour(cell, -columns, -rows), lines.neighbour(cell, columns, rows)];
    const step = Math.min(
      before < 0 ? Infinity : lines.kmBetween(cell, before) || Infinity,
      after < 0 ? Infinity : lines.kmBetween(cell, after) || Infinity,
    );
    return step === Infinity ? 0 : step;
  }

  private choosePlane(): Projection {
    const { latitudes, longitudes } = this.definition;
    const cells = this.sampleCells();
    let [x, y, z] = [0, 0, 0];
    for (const cell of cells) {
      const [latitude, longitude] = [latitudes[cell] * RADIANS, longitudes[cell] * RADIANS];
      [x, y, z] = [
        x + Math.cos(latitude) * Math.cos(longitude),
        y + Math.cos(latitude) * Math.sin(longitude),
        z + Math.sin(latitude),
      ];
    }
    const centre = new Origin().moveTo(Math.atan2(z, Math.hypot(x, y)) * DEGREES, Math.atan2(y, x) * DEGREES);
    const isRegional = cells.every((cell) => centre.kmTo(latitudes[cell], longitudes[cell]) < REGIONAL_KM);
    return isRegional ? rotatedPole(centre.latitude, centre.longitude) : plateCarree;
  }

  private splat(): Splats {
    if (this.splats) return this.splats;
    if (this.rows) {
      const halfDiagonal = (cell: number): number => 0.6 * Math.hypot(this.stepKm(cell, 1, 0), this.stepKm(cell, 0, 1));
      return (this.splats = new Splats(this.definition, this.plane, halfDiagonal));
    }
    // The list starts with the cell itself. Its third neighbour is about as far as its own corners, on any usual mesh.
    const k = Math.min(4, this.size);
    const { km } = this.search.nearest(
      {
        latitudes: Float64Array.from(this.definition.latitudes),
        longitudes: Float64Array.from(this.definition.longitudes),
      },
      k,
    );
    return (this.splats = new Splats(this.definition, this.plane, (cell) => 1.05 * km[cell * k + k - 1] || 10));
  }
}
