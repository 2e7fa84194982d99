"""Fits a decoder, going on from its checkpoint if there is one, and exports the running mean of its weights.

decoder.py OUT.onnx CHECKPOINT STEPS FIRST_RATE LAST_RATE SHARD...
"""
import copy
import sys
from pathlib import Path

import numpy as np
import torch
import torch.nn.functional as F

from muon import Muon
from shards import grouped, read_shards
from unet import STRIDES, Decoder, export

BATCH_CELLS = 2 * 256 * 256
BATCHES = 3  # a step, each of one shape
RIVAL_WEIGHT = 4  # of a pixel whose truth is -1, as in record.ts
# A soft IoU makes a decoder bolder where it is in doubt. More of it would spoil the tracker's calibration.
OVERLAP_WEIGHT = {"selector": 1.5, "tracker": 0.4, "corrector": 0}
PARENTS = {"selector": "tracker", "corrector": "selector"}
WARM_UP = 30
MEAN_RATE = 0.01
BFLOAT16 = "avx512_bf16" in Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else False


def turned(values, turn):
    """One of the eight symmetries. Cells of every stride are centred on pixel 0, so a flip keeps that one first."""
    for axis in (axis for axis in (-1, -2) if turn & -axis):
        values = values.flip(axis).roll(1, axis)
        values.select(axis, 0).copy_(values.select(axis, 1))
    return values.transpose(-1, -2) if turn & 4 else values


def stacked(samples, name, dtype, turn):
    """Channels last, which is what oneDNN is fast at."""
    values = turned(torch.from_numpy(np.concatenate([sample[name] for sample in samples])), turn)
    values = values.contiguous(memory_format=torch.channels_last if values.dim() == 4 else torch.contiguous_format)
    return values.to(dtype).sub_(128).mul_(samples[0].facts["tensors"][name]["step"])


def fact(samples, name):
    return torch.tensor([float(sample.facts.get(name, 1)) for sample in samples])


def losses(net, samples, rng, overlap_weight):
    # Half of all batches stay upright, since shadows and reflections lie below things.
    turn = rng.integers(rng.choice([2, 8]))
    cues = [stacked(samples, name, torch.bfloat16 if BFLOAT16 else torch.float32, turn) for name in STRIDES]
    # The picture's channels are shuffled and inverted, so that no colour is learnt as an object's.
    cues[0][:, :3] = cues[0][:, rng.permutation(3)] * rng.choice([-1, 1, 1])
    truth = stacked(samples, "truth", torch.float32, turn)
    truth, weight = truth.clamp(min=0), torch.where(truth < 0, -RIVAL_WEIGHT * truth, 1)
    with torch.autocast("cpu", enabled=BFLOAT16):
        logits, verdict = net(*cues)
    logits = logits[:, 0]
    area = truth.mean((1, 2))
    # Errors count against the object's area, as they do in the IoU. Cross-entropy keeps the odds calibrated.
    entropy = F.binary_cross_entropy_with_logits(logits, truth, weight, reduction="none").mean((1, 2))
    mask, real = (logits > 0).float(), truth
    if "changed" in samples[0].facts:
        # A correction's truth is the old score wherever that is not mended, so only the excess is the decoder's.
        entropy = entropy - F.binary_cross_entropy(truth, truth, reduction="none").mean((1, 2))
        entropy, real = entropy / (fact(samples, "changed") + 0.025), truth.round()
    else:
        entropy = entropy / (area + 0.12)
    both = (mask * real).mean((1, 2))
    iou = fact(samples, "ceiling") * both / (real.mean((1, 2)) + mask.mean((1, 2)) - both + 1e-6)
    present = fact(samples, "present")
    judged = F.binary_cross_entropy_with_logits(verdict, torch.stack([present, iou], 1), reduction="none")
    # The root keeps hopeless samples from drowning the rest.
    loss = 2 * (entropy + 0.25).sqrt() + 0.15 * judged[:, 0] + 0.4 * judged[:, 1]
    soft = torch.sigmoid(logits)
    shared = (soft * truth).mean((1, 2))
    loss = loss - overlap_weight * shared / (area + soft.mean((1, 2)) - shared + 1e-6)
    return loss, torch.stack([entropy, judged[:, 0], iou * present, present], 1).detach()


def inherit(net, parent):
    """Starts from another decoder's weights. Those of cues that it lacked start at 0."""
    with torch.no_grad():
        for name, own in net.state_dict().items():
            shared = tuple(slice(min(sides)) for sides in zip(own.shape, parent[name].shape))
            own.zero_()[shared] = parent[name][shared]


def main(out, checkpoint, steps, first_rate, last_rate, *shards):
    torch.manual_seed(0)
    rng, samples = np.random.default_rng(len(shards) + int(steps)), read_shards(shards)

    def shape_of(sample):
        return tuple(sample.facts["tensors"]["truth"]["dims"])

    shapes = list(grouped(samples, shape_of).items())
    sizes = [min(8, max(2, BATCH_CELLS // int(np.prod(shape)))) for shape, _ in shapes]
    odds = np.array([len(group) / size for (_, group), size in zip(shapes, sizes)])
    net = Decoder([samples[0][name].shape[1] for name in STRIDES]).to(memory_format=torch.channels_last)
    mean = copy.deepcopy(net)
    if Path(checkpoint).exists():
        for module, state in zip((net, mean), torch.load(checkpoint)):
            module.load_state_dict(state)
    elif Path(out).stem in PARENTS:
        inherit(net, torch.load(Path(checkpoint).with_stem(PARENTS[Path(out).stem]))[1])
    inner = [p for name, p in net.named_parameters() if p.dim() == 4 and not name.startswith("head")]
    rest = [p for p in net.parameters() if all(p is not q for q in inner)]
    optimisers = [(Muon(inner, 0, weight_decay=0.02), 0.01), (torch.optim.AdamW(rest, 0, (0.9, 0.98)), 0.002)]

    overlap_weight = OVERLAP_WEIGHT[Path(out).stem]
    pairs, tallies = list(zip(mean.parameters(), net.parameters())), []
    for step, rate in enumerate(np.linspace(float(first_rate), float(last_rate), int(steps))):
        net.zero_grad()
        for i in rng.choice(len(shapes), BATCHES, p=odds / odds.sum()):
            group = shapes[i][1]
            loss, tally = losses(net, [group[k] for k in rng.integers(len(group), size=sizes[i])], rng, overlap_weight)
            loss.sum().backward()
            tallies.append(tally)
        torch.nn.utils.clip_grad_norm_(net.parameters(), 5)
        for optimiser, peak in optimisers:
            optimiser.param_groups[0]["lr"] = peak * rate * min(1, (step + 1) / WARM_UP)
            optimiser.step()
        with torch.no_grad():
            for slow, fast in pairs:
                slow.lerp_(fast, max(MEAN_RATE, 3 / (step + 3)))

    entropy, presence, iou, present = torch.cat(tallies[len(tallies) // 2:]).mean(0).tolist()
    print(f"Fitted {Path(out).stem}: entropy {entropy:.4f}, of presence {presence:.4f}, IoU {iou / present:.4f}")
    torch.save([net.state_dict(), mean.state_dict()], checkpoint)
    export(mean.eval(), [samples[0].decoded(name) for name in STRIDES], out)


if __name__ == "__main__":
    main(*sys.argv[1:])
