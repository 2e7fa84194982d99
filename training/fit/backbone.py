"""Runs the product's backbone.onnx in PyTorch, on whole batches."""
import onnx
import torch
import torch.nn.functional as F

from fitting import FLOAT, channels_last, constants_of

TAPS = ["stride4", "stride8", "stride16", "stride32"]
OPERATORS = {
    "Conv": lambda x, a: F.conv2d(*x, a["strides"], a["pads"][0], groups=a["group"]),
    "AveragePool": lambda x, a: F.avg_pool2d(x[0].float(), a["kernel_shape"], a["strides"], a["pads"][0],
                                             count_include_pad=False).to(FLOAT),
    "Clip": lambda x, _: x[0].clamp_(float(x[1]), float(x[2])),
    "Add": lambda x, _: x[0] + x[1],
    "Concat": lambda x, a: torch.cat(x, a["axis"]),
    "Identity": lambda x, _: x[0],
}


class Backbone:
    def __init__(self, path):
        graph = onnx.load(path).graph
        self.constants = {name: (channels_last(value) if value.dim() == 4 else value).to(FLOAT)
                          for name, value in constants_of(graph).items()}
        self.nodes = [(OPERATORS[node.op_type], list(node.input), node.output[0],
                       {a.name: onnx.helper.get_attribute_value(a) for a in node.attribute}) for node in graph.node]
        self.last_use = {name: output for _, inputs, output, _ in self.nodes for name in inputs}

    def run(self, pictures):
        values = {**self.constants, "picture": channels_last(pictures.to(FLOAT))}
        for operator, inputs, output, attributes in self.nodes:
            arguments = [values.pop(name) if self.last_use[name] == output else values[name] for name in inputs]
            values[output] = operator(arguments, attributes)
        return [values[tap] for tap in TAPS]

    def __call__(self, pictures):
        """Two pictures at a time stay in the processor's cache."""
        return [torch.cat(tap) for tap in zip(*map(self.run, pictures.split(2)))]
