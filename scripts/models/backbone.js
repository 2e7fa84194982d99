// The first layers of the MobileNetV2 in MediaPipe's Objectron detector, as an ONNX model.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Graph } from './onnx.js';
import { readLayers } from './tflite.js';

const SOURCE = '@mediapipe/objectron/objectron_solution_packed_assets.data';
const SOURCE_SHA256 = '470986ca5df183f41698da6de74b027d838fe289d77b5ab094497d350bee664e';
/** The byte of the source at which the detector's TensorFlow Lite file starts. */
const START = 184;
/** The layers whose outputs are the features: at strides 4, 8, 16, 16 and 32, with 24, 32, 64, 96 and 160 channels. */
const TAPS = [9, 20, 35, 46, 59];
/** Two heads of the detector that branch off before the last tap. */
const HEADS = [48, 49];

function readSource() {
  const bytes = readFileSync(createRequire(import.meta.url).resolve(SOURCE));
  if (createHash('sha256').update(bytes).digest('hex') !== SOURCE_SHA256)
    throw new Error(`${SOURCE} is not the file that the decoders were trained on. Run \`npm ci\`.`);
  return bytes.subarray(START);
}

/** Padding is even on all sides, so a cell of stride s is centred on pixel 0, s, 2s, ... */
function convolve(graph, input, { kind, weights, bias, stride, relu6 }) {
  const [outs, side, , ins] = weights.dims;
  const area = side * side;
  const data = weights.data.map((_, i) => {
    const [out, channel, tap] = [Math.floor(i / area / ins), Math.floor(i / area) % ins, i % area];
    return weights.data[(out * area + tap) * ins + channel];
  });
  const depthwise = kind === 'depthwise';
  const dims = depthwise ? [ins, 1, side, side] : [outs, ins, side, side];
  const sum = graph.node('Conv', [input, graph.constant(data, dims), graph.constant(bias.data)], {
    kernel_shape: [side, side],
    strides: [stride, stride],
    pads: new Array(4).fill(side >> 1),
    group: depthwise ? ins : 1,
  });
  const limits = () => [0, 6].map((limit) => graph.constant(Float32Array.of(limit), []));
  return relu6 ? graph.node('Clip', [sum, ...limits()]) : sum;
}

/** From a picture in -1..1, with sides that 32 divides, to features at four strides. The finest start with the colour. */
export function backbone() {
  const graph = new Graph();
  const layers = readLayers(readSource(), TAPS.at(-1) + 1);
  const picture = graph.input('picture', ['pictures', 3, 'height', 'width']);
  const values = new Map([[layers[0].inputs[0], picture]]);
  for (const layer of layers.filter((_, i) => !HEADS.includes(i))) {
    const inputs = layer.inputs.map((tensor) => values.get(tensor));
    values.set(
      layer.output,
      layer.kind === 'add' ? graph.node('Add', inputs) : convolve(graph, inputs[0], layer),
    );
  }
  const [stride4, stride8, early16, late16, stride32] = TAPS.map((tap) => values.get(layers[tap].output));
  const join = (...parts) => graph.node('Concat', parts, { axis: 1 });
  const colour = graph.node('AveragePool', [picture], {
    kernel_shape: [3, 3],
    strides: [4, 4],
    pads: [1, 1, 1, 1],
  });
  return graph.encode('backbone', {
    stride4: join(colour, stride4),
    stride8,
    stride16: join(early16, late16),
    stride32,
  });
}
