import { claimName, memo, sequence } from '../../collections';
import { arrayOfAxis, type PlainArray } from '../../dataset/array';
import { distinctCodes, labelOf, type Axis } from '../../dataset/axis';
import { SHOWN_VALUES, summarise } from '../../dataset/coordinateSummary';
import { oneOfEachHome, type CoordinateSummary, type Field } from '../../dataset/dataset';
import { entriesOf, gatherAxes } from '../../dataset/join';
import type { LabelInfo } from '../../dataset/labels';
import { InputError } from '../../errors';
import { sampleCells } from '../../grids/extent';
import type { Grid } from '../../grids/grid';
import type { Work } from '../../io/work';
import type { GridDefinition } from '../grids/definition';
import { ANGLE_UNITS, angleAt, anglesAlong, arrayOfAngles, arrayOfVariable, type Angle } from './array';
import type { GribVariable } from './variable';

type GribField = Field & { variable: GribVariable };

/** The valid time and the other end of a layer follow from other labels. */
function isDimension(label: string): boolean {
  return label !== 'valid_time' && !label.endsWith('_to');
}

/** The latitudes or the longitudes of a grid. `names` are those of the grid's dimensions. */
interface GridCoordinate {
  name: string;
  angle: Angle;
  grid: Grid;
  definition: GridDefinition;
  names: string[];
}

/** Undefined unless the angle is one of the grid's dimensions. */
function alongOwnDimension(coordinate: GridCoordinate): { dimension: string; values: Float64Array } | undefined {
  const { angle, grid, definition, names } = coordinate;
  const axis = definition.dimensions.findIndex(([dimension]) => dimension === angle);
  return axis < 0 ? undefined : { dimension: names[axis], values: anglesAlong(grid, definition, axis, angle) };
}

function summaryOf(coordinate: GridCoordinate): CoordinateSummary {
  const { name, angle, grid, names } = coordinate;
  const about = { name, type: 'double', units: ANGLE_UNITS[angle], attributes: {} };
  const along = alongOwnDimension(coordinate);
  if (along) return summarise({ ...about, dimensions: [along.dimension] }, along.values);
  const at = (cell: number): number => angleAt(grid, cell, angle);
  const first = Array.from({ length: Math.min(grid.size, SHOWN_VALUES) }, (_, cell) => at(cell));
  return {
    ...summarise({ ...about, dimensions: names }, [...first, ...sampleCells(grid).map(at)]),
    count: grid.size,
    values: first.map(String),
  };
}

/** GRIB has only fields. This derives the dimensions and coordinates that the same data would have in NetCDF. */
export class GribStructure {
  private readonly gridDimensions = new Map<string, string[]>();
  private readonly taken = new Set<string>();

  constructor(private readonly labels: readonly LabelInfo[]) {}

  dimensionsOf(variable: GribVariable): string[] {
    const varying = variable.wideAxes.filter(({ name, codes }) => isDimension(name) && distinctCodes(codes).length > 1);
    return [...varying.map(({ name }) => name), ...this.namesOf(variable.definitionOf(0))];
  }

  dimensions(variables: readonly GribVariable[]): { name: string; size: number }[] {
    const ofGrids = this.oneForEachGrid(variables).flatMap(({ variable, field }) => {
      const grid = variable.definitionOf(field);
      return this.namesOf(grid).map((name, index) => ({ name, size: grid.dimensions[index][1] }));
    });
    const ofLabels = this.labelValues(variables).filter(({ name }) => isDimension(name));
    return [...ofLabels.map(({ name, codes }) => ({ name, size: codes.length })), ...ofGrids];
  }

  async coordinates(variables: readonly GribVariable[], work: Work): Promise<CoordinateSummary[]> {
    const summaries = this.labelValues(variables).map((axis) => {
      const { name, units, calendar, texts, codes } = axis;
      const type = calendar ? 'date' : texts ? 'text' : 'number';
      return summarise({ name, units, type, dimensions: [name], attributes: {} }, codes, (code) => labelOf(axis, code));
    });
    for (const coordinate of await this.gridCoordinates(variables, work)) summaries.push(summaryOf(coordinate));
    return summaries;
  }

  /** A variable on the grid of one of its fields, or else a coordinate. */
  async array(variables: readonly GribVariable[], name: string, field: number, work: Work): Promise<PlainArray> {
    const variable = variables.find((own) => own.name === name);
    if (variable) return arrayOfVariable(variable, field, work);
    const label = this.labelValues(variables).find((axis) => axis.name === name);
    if (label) return arrayOfAxis(label);
    const coordinate = (await this.gridCoordinates(variables, work)).find((own) => own.name === name);
    if (!coordinate) throw new InputError(`${variables[0].dataset} has no variable ${name}; choose another.`);
    const { angle, grid, definition } = coordinate;
    const codes = alongOwnDimension(coordinate)?.values;
    return codes
      ? arrayOfAxis({ name, units: ANGLE_UNITS[angle], role: 'other', stride: 1, codes })
      : arrayOfAngles(name, angle, grid, definition);
  }

  private async gridCoordinates(variables: readonly GribVariable[], work: Work): Promise<GridCoordinate[]> {
    const coordinates: GridCoordinate[] = [];
    const taken = new Set<string>();
    for (const { variable, field } of this.oneForEachGrid(variables)) {
      try {
        const [grid, definition] = [await variable.grid(field, work), variable.definitionOf(field)];
        for (const angle of ['latitude', 'longitude'] as const)
          coordinates.push({ name: claimName(angle, taken), angle, grid, definition, names: this.namesOf(definition) });
      } catch (error) {
        // The summary of the grids gives the reason.
        if (!(error instanceof InputError)) throw error;
      }
    }
    return coordinates;
  }

  private oneForEachGrid(variables: readonly GribVariable[]): GribField[] {
    const fields = variables.flatMap((variable) =>
      oneOfEachHome({ variable, fields: sequence(variable.count) }).map(({ field }) => ({ variable, field })),
    );
    return [...new Map(fields.map((own) => [this.namesOf(own.variable.definitionOf(own.field)), own])).values()];
  }

  private namesOf({ geometry, dimensions }: GridDefinition): string[] {
    return memo(this.gridDimensions, geometry?.key ?? String(dimensions), () =>
      dimensions.map(([name]) => claimName(name, this.taken)),
    );
  }

  /** The values of each label that the wide layout shows for any of the fields. */
  private labelValues(variables: readonly GribVariable[]): Axis[] {
    const axes = variables.map(({ wideAxes }) => wideAxes);
    const entries = entriesOf(variables.map(({ count }) => ({ fields: sequence(count) })));
    const names = this.labels.map(({ name }) => name);
    const values = gatherAxes(axes, entries, names).map((axis) => ({ ...axis, codes: distinctCodes(axis.codes) }));
    return values.filter(({ codes, isQuiet }) => codes.length > (isQuiet ? 1 : 0));
  }
}
