import { claimName, memo, sequence } from '../collections';
import { distinctCodes, labelOf, type Axis } from '../dataset/axis';
import { SHOWN_VALUES, summarise } from '../dataset/coordinateSummary';
import { oneOfEachHome, type CoordinateSummary, type Field } from '../dataset/dataset';
import { entriesOf, gatherAxes } from '../dataset/join';
import type { LabelInfo } from '../dataset/labels';
import { roundTo } from '../dataset/precision';
import { InputError } from '../errors';
import { sampleCells } from '../grids/extent';
import { Position } from '../grids/sphere';
import type { Work } from '../io/work';
import type { GridDefinition } from './grids/definition';
import type { GribVariable } from './variable';

type GribField = Field & { variable: GribVariable };

/** The valid time and the other end of a layer follow from other labels. */
function isDimension(label: string): boolean {
  return label !== 'valid_time' && !label.endsWith('_to');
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
    const taken = new Set<string>();
    for (const field of this.oneForEachGrid(variables)) {
      try {
        summaries.push(...(await this.gridCoordinates(field, taken, work)));
      } catch (error) {
        // The summary of the grids gives the reason.
        if (!(error instanceof InputError)) throw error;
      }
    }
    return summaries;
  }

  private async gridCoordinates(
    { variable, field }: GribField,
    taken: Set<string>,
    work: Work,
  ): Promise<CoordinateSummary[]> {
    const grid = await variable.grid(field, work);
    const { dimensions } = variable.definitionOf(field);
    const names = this.namesOf(variable.definitionOf(field));
    const position = new Position();
    return (['latitude', 'longitude'] as const).map((name) => {
      const at = (cell: number): number => (grid.position(cell, position), roundTo(position[name], 6));
      const about = {
        name: claimName(name, taken),
        type: 'double',
        units: name === 'latitude' ? 'degrees_north' : 'degrees_east',
        attributes: {},
      };
      const axis = dimensions.findIndex(([dimension]) => dimension === name);
      if (axis >= 0) {
        const stride = axis === 0 ? dimensions[1][1] : 1;
        return summarise(
          { ...about, dimensions: [names[axis]] },
          Array.from({ length: dimensions[axis][1] }, (_, i) => at(i * stride)),
        );
      }
      const first = Array.from({ length: Math.min(grid.size, SHOWN_VALUES) }, (_, cell) => at(cell));
      return {
        ...summarise({ ...about, dimensions: names }, [...first, ...sampleCells(grid).map(at)]),
        count: grid.size,
        values: first.map(String),
      };
    });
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
