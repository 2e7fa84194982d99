"""Fits a decoder to shards of samples: decoder.py JOB.json"""
import numpy as np
import torch
import torch.nn.functional as F

from fitting import BFLOAT16, FLOAT, export, fit, read_job
from shards import grouped, read_shards
from unet import STRIDES, Decoder

BATCH_CELLS = 2 * 256 * 256
BATCHES = 3  # a step, each of one shape
PROPOSAL = 2  # its place among the cues at stride 4
# The proposer is best on the photographs that it was fitted to, so at times the selector must do without it.
PROPOSAL_DROPOUT = 0.25
FEATURES = {2: 4, 3: 16}  # by level, where the backbone's features start among the tracker's cues
# Nor may the tracker lean on what things look like, since it has to follow anything.
FEATURE_DROPOUT = 0.15
# A soft IoU makes a decoder bolder where it is in doubt. More of it would spoil the tracker's calibration.
OVERLAP_WEIGHT = {"selector": 1.5, "tracker": 0.4, "corrector": 0}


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


def loss_of(net, samples, rng, network):
    # Half of all batches stay upright, since shadows and reflections lie below things.
    turn = rng.integers(rng.choice([2, 8]))
    cues = [stacked(samples, name, FLOAT, turn) for name in STRIDES]
    # The picture's channels are shuffled and inverted, so that no colour is learnt as an object's.
    cues[0][:, :3] = cues[0][:, rng.permutation(3)] * rng.choice([-1, 1, 1])
    if network == "selector" and rng.random() < PROPOSAL_DROPOUT:
        cues[2][:, PROPOSAL] = 0
    if network == "tracker" and rng.random() < FEATURE_DROPOUT:
        for level, first in FEATURES.items():
            cues[level][:, first:] = 0
    truth, weight = (stacked(samples, name, torch.float32, turn) for name in ("truth", "weight"))
    with torch.autocast("cpu", enabled=BFLOAT16):
        logits, verdict = net(*cues)
    logits = logits[:, 0]
    area = truth.mean((1, 2))
    # Errors count against the object's area, as they do in the IoU. Cross-entropy keeps the odds calibrated.
    entropy = F.binary_cross_entropy_with_logits(logits, truth, weight, reduction="none").mean((1, 2))
    mask, real = (logits > 0).float(), truth
    if "changed" in samples[0].facts:
        # A correction's truth is the old score wherever that is not mended, so only the excess is the decoder's.
        entropy = entropy - F.binary_cross_entropy(truth, truth, weight, reduction="none").mean((1, 2))
        entropy, real = entropy / (fact(samples, "changed") + 0.025), truth.round()
    else:
        entropy = entropy / (area + 0.12)
    both = (mask * real).mean((1, 2))
    iou = fact(samples, "ceiling") * both / (real.mean((1, 2)) + mask.mean((1, 2)) - both + 1e-6)
    present = fact(samples, "present")
    judged = F.binary_cross_entropy_with_logits(verdict, torch.stack([present, iou], 1), reduction="none")
    # The root keeps hopeless samples from drowning the rest.
    loss = 2 * (entropy + 0.25).sqrt() + 0.15 * judged[:, 0] + 0.4 * judged[:, 1]
    if overlap_weight := OVERLAP_WEIGHT[network]:
        soft, counted = torch.sigmoid(logits), weight.clamp(max=1)
        shared = (soft * truth * counted).mean((1, 2))
        loss = loss - overlap_weight * shared / (((soft + truth) * counted).mean((1, 2)) - shared + 1e-6)
    return loss.sum()


def main(job):
    samples = read_shards(job["shards"])
    shapes = list(grouped(samples, lambda sample: tuple(sample.facts["tensors"]["truth"]["dims"])).items())
    sizes = [min(8, max(2, BATCH_CELLS // int(np.prod(shape)))) for shape, _ in shapes]
    odds = np.array([len(group) / size for (_, group), size in zip(shapes, sizes)])
    net = Decoder([samples[0][name].shape[1] for name in STRIDES])

    def losses(rng):
        for i in rng.choice(len(shapes), BATCHES, p=odds / odds.sum()):
            group = shapes[i][1]
            batch = [group[k] for k in rng.integers(len(group), size=sizes[i])]
            yield loss_of(net, batch, rng, job["network"])

    axes = {name: {2: f"{name}_height", 3: f"{name}_width"} for name in (*STRIDES, "logits")}
    example = [samples[0].decoded(name) for name in STRIDES]
    export(fit(net, job, losses), example, job["out"], axes, ["logits", "verdict"])


if __name__ == "__main__":
    main(read_job())
