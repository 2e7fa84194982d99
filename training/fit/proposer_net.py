"""The proposer: from the backbone's features and several objects' prompts to a coarse part, object and group of each.

A trunk sees the picture once. A light head runs for each object, and at three depths hears what the others claim.
"""
import torch
import torch.nn.functional as F
from torch import nn

from unet import doubled

PROMPTS = ["paint", "against", "box", "mask"]
LEVELS = ["part", "object", "group"]


def linear(inputs, outputs, side=1, stride=1):
    return nn.Sequential(nn.Conv2d(inputs, outputs, side, stride, side // 2, bias=False), nn.BatchNorm2d(outputs))


class Residual(nn.Module):
    def __init__(self, width):
        super().__init__()
        self.layer = linear(width, width, 3)

    def forward(self, x):
        return self.layer(x).add_(x).relu_()


def residuals(width, count):
    return nn.Sequential(nn.ReLU(True), *(Residual(width) for _ in range(count)))


class Trunk(nn.Module):
    def __init__(self):
        super().__init__()
        self.in4, self.in8, self.in16, self.in32 = linear(27, 16, 3), linear(32, 48), linear(160, 96), linear(160, 96)
        self.from4, self.from32, self.from16 = linear(16, 48, 3, 2), linear(96, 96), linear(96, 48)
        self.at32, self.at16, self.at8 = residuals(96, 1), residuals(96, 2), residuals(48, 2)
        self.dropout = nn.Dropout2d(0.1)

    def forward(self, tap4, tap8, tap16, tap32):
        s4 = self.in4(tap4).relu_()
        s32 = self.at32(self.in32(self.dropout(tap32)))
        s16 = self.at16(self.in16(self.dropout(tap16)) + doubled(self.from32(s32)))
        return s4, self.at8(self.in8(tap8) + self.from4(s4) + doubled(self.from16(s16))), s16, s32


def mixed(matrix, x):
    """Sums of a batch's members, with the channels kept last."""
    rows = x.permute(0, 2, 3, 1)
    return (matrix @ rows.flatten(1)).view(-1, *rows.shape[1:]).permute(0, 3, 1, 2)


def normalised(weights):
    return weights / (weights.sum((2, 3), keepdim=True) + 1e-4)


def geometry(prompts):
    """At stride 8: weights that sum to 1 over what each prompt points to, and planes of where a cell lies from that."""
    paint, _, box, mask = F.avg_pool2d(prompts, 3, 2, 1).split(1, 1)
    weights = normalised(normalised(paint) + normalised(box + mask))
    planes, squares = [], 0
    for axis in (2, 3):
        place = torch.ones_like(weights).cumsum(axis)
        offset = place - (weights * place).sum((2, 3), keepdim=True)
        spread = ((weights * offset * offset).sum((2, 3), keepdim=True) + 1).sqrt()
        planes += [offset / 12, torch.tanh(offset / spread / 2)]
        squares = squares + offset * offset
    distance = squares.sqrt()
    return weights, torch.cat([*planes, 2 * torch.exp(-distance / 3), 2 * torch.exp(-distance / 10), box, mask], 1)


class Likeness(nn.Module):
    """How each cell's embedding differs from the prompted cells', and what those are."""

    def __init__(self, inputs, width):
        super().__init__()
        self.embed, self.compare, self.kind = linear(inputs, width), linear(width, width), nn.Conv2d(width, width, 1)

    def forward(self, features, weights, spread):
        embedding = spread(self.embed(features))
        centre = (embedding * weights.to(embedding.dtype)).sum((2, 3), keepdim=True)
        return self.compare((embedding - centre).abs()) + self.kind(centre)


class Proposer(nn.Module):
    def __init__(self):
        super().__init__()
        self.trunk = Trunk()
        self.skips = nn.ModuleList(linear(*pair) for pair in ((16, 12), (48, 32), (96, 64), (96, 96)))
        self.marks, self.places = linear(len(PROMPTS), 32, 3, 2), linear(8, 32)
        self.like8, self.like16 = Likeness(48, 32), Likeness(96, 64)
        self.to16, self.to32 = linear(32, 64, 3, 2), linear(64, 96, 3, 2)
        self.down8, self.down16, self.down32 = residuals(32, 1), residuals(64, 1), residuals(96, 2)
        self.context = nn.Conv2d(96, 96, 1)
        self.claims = nn.ModuleList(nn.Conv2d(width, width, 1, bias=False) for width in (64, 96, 64))
        self.from32, self.from16, self.from8 = linear(96, 64), linear(64, 32), linear(32, 12)
        self.up32, self.up16, self.late16, self.up8 = (residuals(width, 1) for width in (96, 64, 64, 32))
        self.head = nn.Conv2d(12, len(LEVELS), 3, 1, 1)

    def forward(self, tap4, tap8, tap16, tap32, prompts, owners=None):
        """`prompts` are at stride 4, as the log-odds are. With several pictures, `owners` has a 1 at each object's."""
        def spread(x):
            return x if owners is None else mixed(owners, x)

        def with_rivals(x, depth):
            claims = self.claims[depth](x)
            if owners is None:
                return x + 0.5 * (claims.sum(0, keepdim=True) - claims)
            return x + mixed(0.5 * (owners @ owners.T).fill_diagonal_(0), claims)

        features = self.trunk(tap4, tap8, tap16, tap32)
        s4, s8, s16, s32 = (spread(skip(x)) for skip, x in zip(self.skips, features))
        weights, places = geometry(prompts)
        marks, places = (x.to(s8.dtype).contiguous(memory_format=torch.channels_last) for x in (prompts, places))
        x8 = self.down8(self.marks(marks) + self.places(places) + s8 + self.like8(features[1], weights, spread))
        like16 = self.like16(features[2], normalised(F.avg_pool2d(weights, 3, 2, 1)), spread)
        x16 = self.down16(with_rivals(self.to16(x8), 0) + s16 + like16)
        x = self.down32(self.to32(x16) + s32)
        x = self.up32(with_rivals(x, 1) + self.context(x.mean((2, 3), keepdim=True)))
        x = self.late16(with_rivals(self.up16(doubled(self.from32(x)) + x16), 2))
        x = self.up8(doubled(self.from16(x)) + x8)
        return 2 * self.head((doubled(self.from8(x)) + s4).relu_()).float()
