import { claimName, distinct, memo } from '../collections';
import { summarise, SHOWN_VALUES } from '../dataset/coordinateSummary';
import type { CoordinateSummary } from '../dataset/dataset';
import { compareLabels, type Label, type LabelInfo } from '../dataset/labels';
import { roundTo } from '../dataset/precision';
import { InputError } from '../errors';
import { sampleCells } from '../grids/extent';
import { Position } from '../grids/sphere';
import type { Work } from '../io/work';
import type { GribField } from './field';
import type { GridDefinition } from './grids/definition';

/** The valid time and the other end of a layer follow from other labels. */
function isDimension(label: string): boolean {
  return label !== 'valid_time' && !label.endsWith('_to');
}

/** GRIB has only fields. This derives the dimensions and coordinates that the same data would have in NetCDF. */
export class GribStructure {
  private readonly gridDimensions = new Map<string, string[]>();
  private readonly taken = new Set<string>();

  constructor(private readonly labels: readonly LabelInfo[]) {}

  dimensionsOf(fields: GribField[]): string[] {
    const varying = [...this.labelValues(fields)].filter(
      ([{ name }, values]) => values.length > 1 && isDimension(name),
    );
    return [...varying.map(([{ name }]) => name), ...this.namesOf(fields[0].record.grid)];
  }

  dimensions(fields: GribField[]): { name: string; size: number }[] {
    const ofGrids = this.oneForEachGrid(fields).flatMap(({ record: { grid } }) => {
      return this.namesOf(grid).map((name, index) => ({ name, size: grid.dimensions[index][1] }));
    });
    const ofLabels = [...this.labelValues(fields)].filter(([{ name }]) => isDimension(name));
    return [...ofLabels.map(([{ name }, values]) => ({ name, size: values.length })), ...ofGrids];
  }

  async coordinates(fields: GribField[], work: Work): Promise<CoordinateSummary[]> {
    const summaries = [...this.labelValues(fields)].map(([{ name, units, calendar }, values]) => {
      return summarise(
        {
          name,
          units,
          type: calendar ? 'date' : typeof values[0] === 'number' ? 'number' : 'text',
          dimensions: [name],
          attributes: {},
        },
        values,
      );
    });
    const taken = new Set<string>();
    for (const field of this.oneForEachGrid(fields)) {
      try {
        summaries.push(...(await this.gridCoordinates(field, taken, work)));
      } catch (error) {
        // The summary of the grids gives the reason.
        if (!(error instanceof InputError)) throw error;
      }
    }
    return summaries;
  }

  private async gridCoordinates(field: GribField, taken: Set<string>, work: Work): Promise<CoordinateSummary[]> {
    const grid = await field.grid(work);
    const { dimensions } = field.record.grid;
    const names = this.namesOf(field.record.grid);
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

  private oneForEachGrid(fields: GribField[]): GribField[] {
    return [...new Map(fields.map((field) => [this.namesOf(field.record.grid), field])).values()];
  }

  private namesOf({ geometry, dimensions }: GridDefinition): string[] {
    return memo(this.gridDimensions, geometry?.key ?? String(dimensions), () =>
      dimensions.map(([name]) => claimName(name, this.taken)),
    );
  }

  /** The values of each label that the wide layout shows for any of the fields. */
  private labelValues(fields: GribField[]): Map<LabelInfo, Label[]> {
    const all = fields.map(({ wideLabels }) => wideLabels);
    const entries = this.labels.map(
      (info) => [info, distinct(all.flatMap((labels) => labels[info.name] ?? [])).sort(compareLabels)] as const,
    );
    return new Map(entries.filter(([, values]) => values.length > 0));
  }
}
