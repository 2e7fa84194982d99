import proto from 'onnx-proto';

const { ModelProto, TensorProto, AttributeProto } = proto.onnx;
const { FLOAT, INT64 } = TensorProto.DataType;
const { INT, INTS, STRING } = AttributeProto.AttributeType;

function attribute([name, value]) {
  if (typeof value === 'string') return { name, type: STRING, s: Buffer.from(value) };
  return Array.isArray(value) ? { name, type: INTS, ints: value } : { name, type: INT, i: value };
}

/** Builds an ONNX graph node by node. Values are known by their names. */
export class Graph {
  #inputs = [];
  #nodes = [];
  #constants = [];

  /** A dimension given as a string may have any size. */
  input(name, dims) {
    const dim = dims.map((size) => (typeof size === 'string' ? { dimParam: size } : { dimValue: size }));
    this.#inputs.push({ name, type: { tensorType: { elemType: FLOAT, shape: { dim } } } });
    return name;
  }

  /** `data` is a Float32Array or a BigInt64Array. */
  constant(data, dims = [data.length]) {
    const name = `constant${this.#constants.length}`;
    const dataType = data instanceof Float32Array ? FLOAT : INT64;
    this.#constants.push({ name, dims, dataType, rawData: new Uint8Array(data.buffer) });
    return name;
  }

  node(opType, input, attributes = {}, output = `value${this.#nodes.length}`) {
    this.#nodes.push({
      opType,
      input,
      output: [output],
      attribute: Object.entries(attributes).map(attribute),
    });
    return output;
  }

  /** The model's file. `outputs` maps each output's name to its value. */
  encode(name, outputs) {
    const output = Object.entries(outputs).map(([as, value]) => ({
      name: this.node('Identity', [value], {}, as),
      type: { tensorType: { elemType: FLOAT } },
    }));
    const graph = { name, input: this.#inputs, output, node: this.#nodes, initializer: this.#constants };
    return ModelProto.encode({ irVersion: 7, opsetImport: [{ version: 13 }], graph }).finish();
  }
}
