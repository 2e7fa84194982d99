"""What a person would mark in a view, and what they would mean by it. Prompts are at stride 4, and masks at 2."""
import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from photos import VOID

KINDS = {"click": 0.47, "box": 0.2, "strokes": 0.15, "mask": 0.18}
MOST_OBJECTS = 4
FEWEST_CELLS = 24  # at stride 2


def depth_in(mask):
    return ndimage.distance_transform_edt(np.pad(mask, 1))[1:-1, 1:-1]


def deep_cells(depth, share, count, rng):
    cells = np.argwhere(depth >= share * depth.max())
    return cells[rng.integers(len(cells), size=count)]


def click(plane, area, rng):
    """Returns where."""
    (y, x), = deep_cells(depth_in(area), rng.choice([1, 0.7, 0.3], p=[0.45, 0.3, 0.25]), 1, rng)
    up, down, left, right = rng.binomial(2 if rng.random() < 0.3 else 1, 0.5, 4)
    plane[max(0, y - up):y + down + 1, max(0, x - left):x + right + 1] = 1
    return y, x


def strokes(plane, area, rng):
    depth, lines = depth_in(area), Image.new("1", area.shape[::-1])
    for _ in range(rng.integers(1, 4)):
        corners = deep_cells(depth, rng.uniform(0.2, 0.7), rng.integers(2, 5), rng)
        ImageDraw.Draw(lines).line([(x, y) for y, x in corners.tolist()], 1, int(rng.integers(1, 4)))
    plane[np.array(lines) & (depth >= min(1.5, 0.2 * depth.max()))] = 1


def box(plane, mask, rng):
    (rows, columns), = ndimage.find_objects(mask.astype("u1"))
    looseness = 0.01 if rng.random() < 0.6 else rng.uniform(0, 0.12)
    covers = []
    for span, cells in zip((rows, columns), plane.shape):
        slack = looseness * (span.stop - span.start) * rng.uniform(-0.15, 1, 2)
        first, last = (span.start - 0.5 - slack[0]) / 2, (span.stop - 0.5 + slack[1]) / 2
        covers.append(np.clip(np.minimum(np.arange(cells) - first, last - np.arange(cells)) + 0.5, 0, 1))
    plane[:] = np.outer(*covers)


def rough_mask(area, ids, rng):
    """As a tracker or a first look may leave it: out of place, with a part missing, or with something attached."""
    size, cells, grid = np.sqrt(area.sum()), np.argwhere(area), np.indices(area.shape)
    waves = np.sin(grid[::-1] * rng.uniform(1, 5, (2, 1, 1)) / size + rng.uniform(0, 7, (2, 1, 1)))
    rows, columns = np.rint(grid + size * rng.uniform(0, 0.07) * (waves + rng.normal(0, 0.6, (2, 1, 1)))).astype(int)
    rough = area[rows.clip(0, area.shape[0] - 1), columns.clip(0, area.shape[1] - 1)]
    for _ in range(rng.integers(3)):
        centre = cells[rng.integers(len(cells))] + rng.normal(0, 0.25 * size, 2)
        blot = (((grid - centre[:, None, None]) / (size * rng.uniform(0.12, 0.65, (2, 1, 1)))) ** 2).sum(0) < 1
        beside = ids[blot & ~area]
        if rng.random() < 0.5 or not len(beside):
            rough = rough & ~blot
        else:
            rough = rough | (blot & (area | (ids == rng.choice(beside))))
    return rough if rough.any() else area


def prompt(kind, mask, ids, rng):
    """The four planes, and the cell of a click that stands alone."""
    planes, area, lone = np.zeros((4, *ids[::2, ::2].shape), "f4"), mask[::2, ::2], None
    paint, against = planes[:2]
    if kind == "box":
        box(planes[2], mask, rng)
    elif kind == "click":
        lone = click(paint, area, rng)
        if rng.random() < 0.08:
            lone = click(paint, area, rng) and None
    elif kind == "strokes":
        strokes(paint, area, rng)
        ground = ~ndimage.binary_dilation(area, iterations=2)
        if rng.random() < 0.6 and ground.any():
            strokes(against, ground, rng)
    else:
        rough = rough_mask(area, ids[::2, ::2], rng)
        planes[3] = ndimage.gaussian_filter(rough.astype("f4"), rng.uniform(0.3, 1))
        plane, error = max((paint, area & ~rough), (against, rough & ~area), key=lambda side: side[1].sum())
        if rng.random() < 0.55 and error.any():
            (click if rng.random() < 0.7 else strokes)(plane, error, rng)
    return planes, lone


def touching(mask, ids):
    return [i for i in np.unique(ids[ndimage.binary_dilation(mask, iterations=2) & ~mask]) if 0 < i < VOID]


def piece_at(ids, cell):
    pieces, _ = ndimage.label(ids == ids[2 * cell[0], 2 * cell[1]], np.ones((3, 3)))
    return pieces == pieces[2 * cell[0], 2 * cell[1]]


def choices(source, mask, ids, cell):
    """The part, object and group that a lone click may mean; None for what this source does not say."""
    if source == "clothes":
        return piece_at(ids, cell), ids > 0, None
    if source == "regions":
        return mask, mask if mask.mean() > 0.12 else None, None
    if source in ("people", "scenes"):
        return None, mask, None
    if source == "cells":
        return mask, mask, None
    company = [i for i in touching(mask, ids) if (ids == i).sum() < 5 * mask.sum()]
    return mask if source == "nuclei" else None, mask, mask | np.isin(ids, company)


def marked(source, ids, own, rng):
    """For each marked object: the kind of its prompt, the prompt, and its three masks."""
    def fair(mask):
        return mask.sum() >= FEWEST_CELLS and mask[::2, ::2].any()

    def any_kind():
        return rng.choice(list(KINDS), p=list(KINDS.values()))

    masks, usual = [ids == own if own else ids > 0], any_kind()
    if not fair(masks[0]):
        return []
    near = list(rng.permutation(touching(masks[0], ids)))
    if near and usual != "click" and rng.random() < 0.15:
        masks[0] = masks[0] | (ids == near.pop())
    if own and rng.random() < 0.7:
        far = [i for i in rng.permutation(np.unique(ids[~masks[0]])) if 0 < i < VOID and i not in near]
        others = [i for i in near if rng.random() < 0.85] + [i for i in far[:3] if rng.random() < 0.4]
        masks += [mask for i in others[:6] if fair(mask := ids == i)][:MOST_OBJECTS - 1]
    objects = []
    for mask in masks:
        kind = usual if mask is masks[0] or rng.random() < 0.85 else any_kind()
        planes, lone = prompt(kind, mask, ids, rng)
        levels = choices(source, mask, ids, lone) if lone else (None, mask, None)
        objects.append((kind, planes, levels if len(masks) == 1 else (levels[0], mask, None)))
    return objects
