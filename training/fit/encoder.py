"""Fits the encoder, which turns the backbone's features into an embedding that matches parts of one object.

encoder.py JOB.json
"""
import numpy as np
import torch
import torch.nn.functional as F
from torch import nn

from backbone import TAPS
from fitting import export, read_job
from shards import grouped, read_shards

DEPTH = 64
SHARPNESS = 20  # of the attention, as in the tracker's memory
RIDGE = 0.01
QUERIES, KEYS, BATCH = 256, 512, 4


def doubled(x):
    """Twice the cells each way. Cell 0 stays on cell 0, as in the backbone."""
    size = (2 * x.shape[2] + 1, 2 * x.shape[3] + 1)
    padded = F.pad(x, (0, 1, 0, 1), "replicate")
    return F.interpolate(padded, size, mode="bilinear", align_corners=True)[:, :, :-1, :-1]


class Encoder(nn.Module):
    """Linear, so that it has little room to learn the few training objects by heart."""

    def __init__(self, samples):
        super().__init__()
        self.layers = nn.ModuleList()
        for tap in TAPS:
            values = torch.cat([s.decoded(tap)[0].flatten(1)[:, ::7] for s in samples], 1)
            self.register_buffer(f"{tap}_mean", values.mean(1)[:, None, None])
            self.register_buffer(f"{tap}_gain", 1 / (values.std(1)[:, None, None] + 1e-3))
            self.layers.append(nn.Conv2d(len(values), DEPTH, 1))

    def forward(self, *taps):
        fine, *rest = [(x - getattr(self, f"{tap}_mean")) * getattr(self, f"{tap}_gain") for tap, x in zip(TAPS, taps)]
        parts = [layer(x) for layer, x in zip(self.layers, [F.avg_pool2d(fine, 3, 2, 1), *rest])]
        embedding = parts[0] + parts[1] + doubled(parts[2] + doubled(parts[3]))
        return fine[0].flatten(1).T, F.normalize(embedding[0].flatten(1).T, dim=1)


def view(net, sample, count, rng):
    _, embedding = net(*(sample.decoded(tap) for tap in TAPS))
    cells = torch.tensor(rng.permutation(len(embedding))[:count])
    return embedding[cells], sample.decoded("mask").flatten()[cells].clamp(0, 1)


def predictions(net, views, rng):
    """One view's mask from another's, by attention and by ridge regression."""
    first, second = rng.permutation(len(views))[:2]
    (keys, labels), (queries, truth) = view(net, views[first], KEYS, rng), view(net, views[second], QUERIES, rng)
    vote = torch.softmax(SHARPNESS * queries @ keys.T, 1) @ labels
    keys, queries = (F.pad(x, (0, 1), value=1.0) for x in (keys, queries))
    gram = keys.T @ keys / len(keys) + RIDGE / 8 * torch.eye(DEPTH + 1)
    fit = queries @ torch.linalg.solve(gram, keys.T @ (2 * labels - 1) / len(keys))
    return 0.005 + 0.99 * vote.clamp(0, 1), torch.sigmoid(4 * fit), truth


def main(job):
    rng, samples, steps = np.random.default_rng(0), read_shards(job["shards"]), job["steps"]
    objects = [views for views in grouped(samples, lambda s: s.facts["object"]).values() if len(views) > 1]
    net = Encoder(samples[::10])
    optimiser = torch.optim.AdamW(net.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 4e-3, total_steps=steps + 1, pct_start=0.05)
    for _ in range(steps):
        optimiser.zero_grad()
        for i in rng.integers(len(objects), size=BATCH):
            *guesses, truth = predictions(net, objects[i], rng)
            sum(F.binary_cross_entropy(guess, truth) for guess in guesses).backward()
        optimiser.step()
        schedule.step()
    axes = {tap: {2: f"{tap}_height", 3: f"{tap}_width"} for tap in TAPS}
    axes |= {"detail": {0: "fine"}, "embedding": {0: "coarse"}}
    export(net, [samples[0].decoded(tap) for tap in TAPS], job["out"], axes, ["detail", "embedding"])


if __name__ == "__main__":
    main(read_job())
