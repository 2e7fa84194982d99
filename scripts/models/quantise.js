// Values and weights in 8 bits. ONNX Runtime turns an operator between such nodes into one on integers.

/** A value from `least` to `most`, rounded to 256 levels. */
export function inBytes(graph, value, least, most) {
  const step = Math.fround((most - least) / 255);
  const scale = [Float32Array.of(step), Uint8Array.of(Math.round(-least / step))].map((one) =>
    graph.constant(one, []),
  );
  const bytes = graph.node('QuantizeLinear', [value, ...scale]);
  return { name: graph.node('DequantizeLinear', [bytes, ...scale]), step };
}

/** The nearest integers that keep the sum. Inputs are positive, so rounding each on its own would shift the output. */
export function roundedTogether(values) {
  const rounded = values.map(Math.round);
  const errors = values.map((value, i) => value - rounded[i]);
  const lack = Math.round(errors.reduce((a, b) => a + b));
  const worstFirst = [...errors.keys()].sort((a, b) => lack * (errors[b] - errors[a]));
  for (const i of worstFirst.slice(0, Math.abs(lack))) rounded[i] += Math.sign(lack);
  return rounded;
}

/** A convolution's weights and bias. Each filter has its own step, on which its weights reach `most`. */
export function filtersInBytes(graph, { data, dims }, bias, inputStep, most) {
  const [count, size] = [dims[0], data.length / dims[0]];
  const [weights, steps] = [new Int8Array(data.length), new Float32Array(count)];
  for (let k = 0; k < count; k++) {
    const filter = [...data.subarray(k * size, (k + 1) * size)];
    steps[k] = Math.max(...filter.map(Math.abs)) / most + 1e-7;
    weights.set(roundedTogether(filter.map((weight) => weight / steps[k])), k * size);
  }
  const sumSteps = steps.map((step) => step * inputStep);
  const sums = Int32Array.from(bias, (own, k) =>
    Math.max(-1e9, Math.min(1e9, Math.round(own / sumSteps[k]))),
  );
  const restored = (...parts) => graph.node('DequantizeLinear', parts, { axis: 0 });
  return [
    restored(graph.constant(weights, dims), graph.constant(steps), graph.constant(new Int8Array(count))),
    restored(graph.constant(sums), graph.constant(sumSteps)),
  ];
}
