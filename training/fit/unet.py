"""The decoder: a small U-net from cues at four strides to log-odds, and a verdict on its own mask."""
import torch
import torch.nn.functional as F
from torch import nn

STRIDES = ["stride1", "stride2", "stride4", "stride8"]
WIDTHS = (16, 32, 48, 64, 64)  # at strides 2, 4, 8, 16 and 32


def conv(inputs, outputs, side=3, stride=1):
    layer = nn.Conv2d(inputs, outputs, side, stride, side // 2)
    nn.init.zeros_(layer.bias)
    return layer


def doubled(x):
    return F.interpolate(x, scale_factor=2.0)


def residual(layer, x):
    return layer(x).add_(x).relu_()


class Decoder(nn.Module):
    def __init__(self, depths):
        super().__init__()
        pairs = list(zip(WIDTHS, WIDTHS[1:]))
        self.stem = conv(depths[0], WIDTHS[0], 3, 2)
        self.inlets = nn.ModuleList(conv(depth, width, 1) for depth, width in zip(depths[1:], WIDTHS))
        self.shrink = nn.ModuleList(conv(a, b, 3, 2) for a, b in pairs)
        self.down = nn.ModuleList(conv(width, width) for width in WIDTHS)
        self.context = conv(WIDTHS[-1], WIDTHS[-1], 1)
        self.narrow = nn.ModuleList(conv(b, a, 1) for a, b in pairs)
        self.up = nn.ModuleList(conv(width, width) for width in WIDTHS[:-1])
        self.more = conv(WIDTHS[1], WIDTHS[1])
        self.head = conv(WIDTHS[0], 4)
        self.judge = nn.Sequential(nn.Linear(WIDTHS[-1] + WIDTHS[2] + 3, 64), nn.ReLU(), nn.Linear(64, 2))

    def forward(self, *cues):
        x, skips = self.stem(cues[0]), []
        for level, down in enumerate(self.down):
            if level:
                x = self.shrink[level - 1](x)
            x = (x.add_(self.inlets[level](cues[level + 1])) if level < len(self.inlets) else x).relu_()
            x = residual(down, x)
            skips.append(x)
        overall = x.mean((2, 3), keepdim=True)
        x = F.relu(x + self.context(overall))
        for level in reversed(range(len(self.up))):
            x = doubled(self.narrow[level](x)).add_(skips[level])
            skips[level] = x = residual(self.up[level], x)
            if level == 1:
                x = residual(self.more, x)
        cells = 2 * self.head(x).float()
        return F.pixel_shuffle(cells, 2), self.verdict(cells[:, :1].detach(), overall, skips[2])

    def verdict(self, logits, overall, features):
        """Log-odds that the object is present, and the logit of the mask's expected IoU."""
        probability = torch.sigmoid(logits)
        weight = F.avg_pool2d(probability, 4)
        mass = weight.mean((2, 3)) + 1e-4
        inside = (features.float() * weight).mean((2, 3)) / mass
        doubt = (probability * (1 - probability)).mean((2, 3)) / mass
        summary = [overall.flatten(1).float(), inside, 4 * doubt, doubt.add(1e-3).log() / 2 + 1, mass.log() / 3 + 1]
        return self.judge(torch.cat(summary, 1)).float()
