import { ON_CELL_KM, type Method } from './method';

/** Inverse-distance weights. A station on a cell gets that cell alone. */
export const weighted: Method = {
  combines: true,
  stencil(_grid, _points, neighbours) {
    const { km, k } = neighbours;
    const weigh = (point: number, out: Float64Array): void => {
      if (km[point * k] <= ON_CELL_KM) out.fill(0)[0] = 1;
      else for (let rank = 0; rank < k; rank++) out[rank] = 1 / km[point * k + rank];
    };
    return { neighbours, weigh };
  },
};
