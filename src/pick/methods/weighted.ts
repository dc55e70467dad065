import { ON_CELL_KM, type Method } from './method';

/** Inverse-distance weights. A station on a cell gets that cell alone. */
export const weighted: Method = {
  combines: true,
  stencil(_grid, _points, neighbours) {
    const { km, k } = neighbours;
    const weights = new Float64Array(km.length);
    for (let first = 0; first < km.length; first += k) {
      if (km[first] <= ON_CELL_KM) weights[first] = 1;
      else for (let i = first; i < first + k; i++) weights[i] = 1 / km[i];
    }
    return { neighbours, weights };
  },
};
