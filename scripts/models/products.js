// Models without weights: matrix products, which ONNX Runtime does several times faster than WebAssembly.
import { Graph } from './onnx.js';

/** Each query's mean of the values, weighted by the softmax of its products with the keys; and the largest product. */
export function attention() {
  const graph = new Graph();
  const joined = (side, count) =>
    graph.node(
      'Concat',
      [graph.input(side, [count, 'depth']), graph.input(`${side}Extra`, [count, 'extra'])],
      { axis: 1 },
    );
  const [queries, keys] = [joined('queries', 'n'), joined('keys', 'm')];
  const affinity = graph.node('Gemm', [queries, keys], { transB: 1 });
  const weights = graph.node('Softmax', [affinity], { axis: 1 });
  return graph.encode('attention', {
    readout: graph.node('Gemm', [graph.input('values', ['kinds', 'm']), weights], { transB: 1 }),
    best: graph.node('ReduceMax', [affinity], { axes: [1], keepdims: 0 }),
  });
}

/** The transpose of one matrix times another. */
export function gram() {
  const graph = new Graph();
  const factors = [graph.input('left', ['n', 'rows']), graph.input('right', ['n', 'columns'])];
  return graph.encode('gram', { product: graph.node('Gemm', factors, { transA: 1 }) });
}
