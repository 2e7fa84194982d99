"""What every fit shares: its job, the loop, checkpoints, and weights to and from ONNX."""
import copy
import json
import os
import sys
import time
from pathlib import Path

import numpy as np
import onnx.numpy_helper
import torch

from muon import Muon

PROCESSOR = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
# With AMX, Debian's PyTorch gives gradients in bfloat16 that are not finite.
BFLOAT16 = "avx512_bf16" in PROCESSOR and "amx_bf16" not in PROCESSOR
FLOAT = torch.bfloat16 if BFLOAT16 else torch.float32
PEAK_RATES = (0.01, 0.002)  # of Muon and of Adam
WARM_UP = 40  # steps
DECAY = 0.5  # the last share of the steps, over which the rate falls to 0
MEAN_RATE = 0.01  # a step's share in the running mean of the weights
CHECKPOINT_SECONDS = 120


def read_job():
    """The JSON file that training/train.ts names on the command line."""
    job = json.loads(Path(sys.argv[1]).read_text())
    torch.set_num_threads(job["threads"])
    torch.manual_seed(0)
    return job


def channels_last(values):
    return values.contiguous(memory_format=torch.channels_last)


def constants_of(graph):
    return {tensor.name: torch.tensor(onnx.numpy_helper.to_array(tensor)) for tensor in graph.initializer}


def start_from(net, path):
    """Takes an exported network's weights. Those for inputs that it lacked start at 0."""
    graph = onnx.load(path).graph
    constants = constants_of(graph)
    # Of equal weights, the exporter stores one and names the others after it.
    constants |= {node.output[0]: constants[node.input[0]] for node in graph.node
                  if node.op_type == "Identity" and node.input[0] in constants}
    saved = {name.removeprefix("decoder."): value for name, value in constants.items()}
    for name, own in net.state_dict().items():
        if not own.is_floating_point():
            continue
        if name not in saved:
            sys.exit(f"{path}: cannot start from it, since it lacks the weights {name}.")
        shared = tuple(slice(min(sides)) for sides in zip(own.shape, saved[name].shape))
        own.zero_()[shared] = saved[name][shared]


def export(net, example, path, axes, outputs):
    """`axes` names each input's free dimensions. Nothing is folded, so that `start_from` finds every weight."""
    if not all(value.isfinite().all() for value in net.state_dict().values()):
        sys.exit(f"{path}: refused, since some weights are not finite.")
    inputs = [name for name in axes if name not in outputs]
    torch.onnx.export(net.eval(), tuple(example), f"{path}.part", opset_version=13, do_constant_folding=False,
                      training=torch.onnx.TrainingMode.PRESERVE, input_names=inputs, output_names=outputs,
                      dynamic_axes=axes)
    os.replace(f"{path}.part", path)


def fit(net, job, losses, report=lambda mean: "", weight_decay=0.02):
    """Returns the running mean of the weights. `losses(rng)` yields a step's losses, and `report(mean)` a line."""
    net.to(memory_format=torch.channels_last)
    if job.get("start"):
        start_from(net, job["start"])
    mean, begun = copy.deepcopy(net).eval(), copy.deepcopy(net.state_dict())
    inner = [p for name, p in net.named_parameters() if p.dim() == 4 and not name.startswith("head")]
    rest = [p for p in net.parameters() if all(p is not q for q in inner)]
    optimisers = [Muon(inner, 0, weight_decay, FLOAT), torch.optim.AdamW(rest, 0, (0.9, 0.98))]
    parts, checkpoint, first, steps = [net, mean, *optimisers], Path(job["checkpoint"]), 0, job["steps"]
    if checkpoint.exists():
        first, states = torch.load(checkpoint)
        for part, state in zip(parts, states):
            part.load_state_dict(state)
    pairs = [pair for pair in zip(mean.state_dict().values(), net.state_dict().values()) if pair[0].is_floating_point()]
    saved, recent = time.monotonic(), []
    for step in range(first, steps):
        net.zero_grad(set_to_none=True)
        for loss in losses(np.random.default_rng([job["seed"], step])):
            loss.backward()
            recent.append(loss.item())
        if not torch.nn.utils.clip_grad_norm_(net.parameters(), 5).isfinite():
            sys.exit(f"{job['out']}: refused, since the gradient of step {step + 1} is not finite.")
        rate = job["rate"] * min((step + 1) / WARM_UP, 1, (1 - step / steps) / DECAY)
        for optimiser, peak in zip(optimisers, PEAK_RATES):
            optimiser.param_groups[0]["lr"] = peak * rate
            optimiser.step()
        for slow, fast in pairs:
            slow.lerp_(fast, max(MEAN_RATE, 3 / (step + 3)))
        if time.monotonic() > saved + CHECKPOINT_SECONDS or step + 1 == steps:
            torch.save([step + 1, [part.state_dict() for part in parts]], f"{checkpoint}.part")
            os.replace(f"{checkpoint}.part", checkpoint)
            progress = f"step {step + 1} of {steps}, loss {np.mean(recent):.4f}"
            print(f"{checkpoint.stem}: {progress}{report(mean)}", flush=True)
            saved, recent = time.monotonic(), []
    for name, own in mean.state_dict().items():
        if job["kept"] and own.is_floating_point():
            own.lerp_(begun[name], job["kept"])
    return mean
