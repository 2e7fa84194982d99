// Reads the convolutions of a TensorFlow Lite model. Field numbers are those of its schema.fbs.
import { ByteBuffer } from 'flatbuffers';

const OPERATORS = { 0: 'add', 3: 'convolution', 4: 'depthwise', 6: 'dequantize' };
const RELU6 = 3;

function tableAt(file, start) {
  const offset = (field) => file.__offset(start, 4 + 2 * field);
  const extent = (field) =>
    offset(field) ? [file.__vector(start + offset(field)), file.__vector_len(start + offset(field))] : [0, 0];
  const list = (field, read) => {
    const [first, length] = extent(field);
    return Array.from({ length }, (_, i) => read(first + 4 * i));
  };
  const follow = (at) => tableAt(file, file.__indirect(at));
  return {
    byte: (field) => offset(field) && file.readInt8(start + offset(field)),
    int: (field) => offset(field) && file.readInt32(start + offset(field)),
    table: (field) => follow(start + offset(field)),
    ints: (field) => list(field, (at) => file.readInt32(at)),
    tables: (field) => list(field, follow),
    halves(field) {
      const [first, bytes] = extent(field);
      return Float32Array.from({ length: bytes / 2 }, (_, i) => fromHalf(file.readUint16(first + 2 * i)));
    },
  };
}

function fromHalf(bits) {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  return (bits >> 15 ? -1 : 1) * (exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14);
}

/** The model's first `count` layers. Tensors are known by number, and weights are (out, row, column, in). */
export function readLayers(bytes, count) {
  const file = new ByteBuffer(bytes);
  const model = tableAt(file, file.__indirect(0));
  const kinds = model.tables(1).map((code) => OPERATORS[Math.max(code.byte(0), code.int(3))]);
  const [graph] = model.tables(2);
  const [tensors, buffers] = [graph.tables(0), model.tables(4)];
  const operators = graph
    .tables(3)
    .map((table) => ({ table, kind: kinds[table.int(0)], inputs: table.ints(1), output: table.ints(2)[0] }));
  const weightsOf = (tensor) => {
    const stored = tensors[operators.find(({ output }) => output === tensor).inputs[0]];
    return { dims: stored.ints(0), data: buffers[stored.int(2)].halves(0) };
  };
  return operators
    .filter(({ kind }) => kind && kind !== 'dequantize')
    .slice(0, count)
    .map(({ table, kind, inputs, output }) => {
      if (kind === 'add') return { kind, inputs, output };
      const options = table.table(4);
      const relu6 = options.byte(kind === 'depthwise' ? 4 : 3) === RELU6;
      const [weights, bias] = inputs.slice(1).map(weightsOf);
      return { kind, inputs: inputs.slice(0, 1), output, weights, bias, stride: options.int(1), relu6 };
    });
}
