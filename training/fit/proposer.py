"""Fits the proposer to photographs and stills, each seen afresh every time: proposer.py JOB.json"""
import json
from pathlib import Path

import numpy as np
import torch
import torch.nn.functional as F

from backbone import TAPS, Backbone
from fitting import BFLOAT16, FLOAT, export, fit, read_job
from photos import VOID, developed, read_photos, view
from prompts import KINDS, marked
from proposer_net import Proposer
from shards import read_shards

# Widths and heights of close-ups, and the share of the steps that each has.
SIZES = {(256, 256): 0.14, (320, 192): 0.2, (192, 320): 0.08, (192, 192): 0.2, (224, 160): 0.12, (160, 224): 0.14,
         (128, 128): 0.1, (352, 320): 0.02}
PICTURES = 8  # a step
LEVEL_WEIGHTS = torch.tensor([0.5, 1, 0.3])
GUESS_WEIGHT = 0.1  # of a cell of a level that is not known, and is guessed to be as the object
HELD_OUT_BATCHES = 24


def halved(masks):
    return F.avg_pool2d(torch.from_numpy(np.array(masks)).float(), 3, 2, 1, count_include_pad=False)


def supervision(levels, ids):
    """Each level's truth and its cells' weights. An unknown part lies within the object, and a group around it."""
    part, whole, group = levels
    known, labelled = part if whole is None else whole, (ids[::2, ::2] != VOID).astype("f4")
    inside = known[::2, ::2]
    weights = [labelled if mask is not None else labelled * np.where(sure, 1, GUESS_WEIGHT).astype("f4")
               for mask, sure in ((part, ~inside), (whole, inside), (group, inside))]
    return [known if mask is None else mask for mask in levels], weights


class Batch:
    def __init__(self, photos, backbone, rng, augment=True):
        size = np.array(list(SIZES)[rng.choice(len(SIZES), p=list(SIZES.values()))])
        pictures, rows = [], []
        while len(pictures) < PICTURES:
            source, picture, ids, own = view(photos, size, rng, augment)
            objects = marked(source, ids, own, rng)
            rows += [(len(pictures), kind, planes, *supervision(levels, ids), [mask is not None for mask in levels],
                      len(objects) ** -0.5) for kind, planes, levels in objects]
            pictures += [developed(picture, rng, augment)] if objects else []
        owners, self.kinds, prompts, truth, counted, known, weights = zip(*rows)
        self.inputs = (*backbone(torch.stack(pictures).permute(0, 3, 1, 2)), torch.from_numpy(np.array(prompts)),
                       F.one_hot(torch.tensor(owners)).to(FLOAT))
        self.truth, self.counted = halved(truth), torch.from_numpy(np.array(counted))
        self.known, self.weights = torch.tensor(known).float(), torch.tensor(weights)[:, None]

    def logits(self, net):
        with torch.autocast("cpu", enabled=BFLOAT16):
            return net(*self.inputs).contiguous()

    def overlap(self, shares):
        both = (shares * self.truth * self.counted).sum((2, 3))
        return both / (((shares + self.truth) * self.counted).sum((2, 3)) - both + 1e-3)

    def loss(self, net):
        logits = self.logits(net)
        entropy = F.binary_cross_entropy_with_logits(logits, self.truth, self.counted, reduction="none").mean((2, 3))
        each = 0.5 * entropy / (self.truth.mean((2, 3)) + 0.1) + self.known * (1 - self.overlap(logits.sigmoid()))
        return (each * LEVEL_WEIGHTS * self.weights).sum() / self.weights.sum()


@torch.no_grad()
def scores(net, batches):
    ious = torch.cat([batch.overlap((batch.logits(net) > 0).float()) for batch in batches]).numpy()
    known = torch.cat([batch.known for batch in batches]).numpy() > 0
    kinds = np.concatenate([batch.kinds for batch in batches])
    rows = {kind: ious[known[:, 1] & (kinds == kind), 1] for kind in KINDS}
    rows |= {"part": ious[known[:, 0], 0], "group": ious[known[:, 2], 2]}
    return {name: own.tolist() for name, own in rows.items() if len(own)}


def report(net, batches):
    return "; held-out IoU: " + ", ".join(f"{name} {np.mean(own):.3f}" for name, own in scores(net, batches).items())


def main(job):
    net, backbone = Proposer(), Backbone(job["backbone"])
    photos = read_photos(job["photos"], read_shards(job["shards"])) if job["steps"] else {}
    held_out = read_photos(job["heldOut"])
    checks = [Batch(held_out, backbone, np.random.default_rng(i), False)
              for i in range(min(HELD_OUT_BATCHES, sum(map(len, held_out.values())) // 4 + 1))]
    mean = fit(net, job, lambda rng: [Batch(photos, backbone, rng).loss(net)], lambda mean: report(mean, checks), 0.05)
    *taps, prompts, _ = checks[0].inputs
    axes = {tap: {2: f"{tap}_height", 3: f"{tap}_width"} for tap in TAPS}
    axes |= {name: {0: "objects", 2: "stride4_height", 3: "stride4_width"} for name in ("prompts", "logits")}
    export(mean, [*(tap[:1].float() for tap in taps), prompts[:2]], job["out"], axes, ["logits"])
    Path(job["scores"]).write_text(json.dumps(scores(mean, checks)))


if __name__ == "__main__":
    main(read_job())
