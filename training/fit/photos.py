"""Views of photographs, as the selector would take them: the whole, or a close-up of one object."""
import numpy as np
import torch
from PIL import Image
from scipy import ndimage

VOID = 255
# Shares of the views. The last two are frames of generated scenes.
SETS = {"coco": 0.43, "people": 0.17, "clothes": 0.08, "regions": 0.12, "nuclei": 0.04, "cells": 0.08, "scenes": 0.08}
MICROGRAPHS = ("nuclei", "cells")
FEWEST_PIXELS = 250
PASTED = VOID - 1  # the id of an object from another photograph


class Photo:
    def __init__(self, kind, picture, ids):
        self.kind, self.picture = kind, picture.convert("RGB")
        if kind == "nuclei":
            ids = np.where(ids > 0, 1 + (ids - 1) % (PASTED - 1), 0)
        self.ids = Image.fromarray(ids.astype("u1"))
        areas = np.bincount(np.array(self.ids).ravel(), minlength=VOID)[1:VOID]
        self.objects = [(i + 1, where) for i, where in enumerate(ndimage.find_objects(ids * (ids < VOID)))
                        if where and areas[i] >= (40 if kind in MICROGRAPHS else FEWEST_PIXELS)]
        self.odds = np.sqrt([min(areas[i - 1], ids.size / 6) for i, _ in self.objects])
        self.whole = ndimage.find_objects((ids > 0).astype("u1"))

    def any_object(self, rng):
        return self.objects[rng.choice(len(self.objects), p=self.odds / self.odds.sum())]

    def seen(self, centre, extent, size, rng):
        """The picture and its ids on `size` cells, turned a little, and perhaps mirrored."""
        angle, step = rng.normal(0, 0.1) * (rng.random() < 0.6), extent / size * [rng.choice([-1, 1]), 1]
        matrix = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]) * step
        warp = np.c_[matrix, centre - matrix @ size / 2].ravel()
        return (self.picture.transform(tuple(size), Image.AFFINE, warp, Image.BILINEAR, fillcolor=(115,) * 3),
                self.ids.transform(tuple(size), Image.AFFINE, warp, Image.NEAREST))


def read_photos(sets, stills=()):
    photos = {kind: [Photo(kind, Image.open(paths["picture"]), np.array(Image.open(paths["ids"]))) for paths in own]
              for kind, own in sets.items()}
    for still in stills:
        kind = "cells" if still.facts["kind"] in ("cells", "monolayer") else "scenes"
        picture = Image.fromarray(still["picture"].squeeze())
        photos.setdefault(kind, []).append(Photo(kind, picture, still["ids"][..., 0]))
    return {kind: fair for kind, own in photos.items() if (fair := [photo for photo in own if photo.objects])}


def centre_and_extent(where):
    first, last = np.array([[where[1].start, where[0].start], [where[1].stop, where[0].stop]], float)
    return (first + last) / 2, last - first


def framing(photo, where, size, rng):
    """The centre and extent of a view that has about the shape of `size`."""
    frame, (centre, extent) = np.array(photo.picture.size, float), centre_and_extent(where)
    if photo.kind in MICROGRAPHS:
        extent = extent + np.sqrt(extent.prod()) * np.exp(rng.uniform(-0.5, 2.3))
    elif rng.random() < 0.55 or size.prod() < 190 ** 2:
        # A close-up is of what the last look found, which may be too little or too much.
        extent = extent * np.exp(rng.normal(0.05, 0.2, 2))
        centre = centre + extent * rng.normal(0, 0.1, 2)
        extent = extent + 0.5 * np.sqrt(extent.prod()) + 16
    else:
        extent = frame * rng.uniform(0.7, 1)
    shape = size * np.exp(rng.normal(0, 0.08, 2))
    extent = np.minimum(shape * np.sqrt((extent / shape).max() * np.sqrt((extent / shape).prod())), frame)
    extent = np.minimum(extent, 1.5 * shape * (extent / shape).min())
    return np.clip(centre, extent / 2, frame - extent / 2), extent


def paste(picture, ids, host, photo, rng):
    """Lays an object of another photograph beside the host, in front of it or behind it."""
    around = ndimage.find_objects((np.array(ids) == host).astype("u1"))
    if not around:
        return
    (guest, where), size = photo.any_object(rng), np.array(picture.size)
    (centre, extent), (place, room) = centre_and_extent(where), centre_and_extent(around[0])
    step = np.sqrt(extent.prod() / room.prod()) * np.exp(rng.normal(0.1, 0.3))
    shift = place + room * rng.uniform(-0.6, 0.6, 2) * [1, 0.6] - size / 2
    layer, labels = photo.seen(centre - step * shift, step * size, size, rng)
    shown = (np.array(labels) == guest) & ((np.array(ids) != host) | (rng.random() < 0.5))
    stencil = Image.fromarray(shown)
    picture.paste(layer, mask=stencil)
    ids.paste(PASTED, mask=stencil)


def view(photos, size, rng, augment):
    """A kind of photograph, a picture, its ids at stride 2, and the id in view; 0 for all the parts of a person."""
    kinds = list(photos)
    odds = np.array([SETS[kind] for kind in kinds])
    kind = kinds[rng.choice(len(kinds), p=odds / odds.sum())]
    photo = photos[kind][rng.integers(len(photos[kind]))]
    own, where = (0, photo.whole[0]) if kind == "clothes" and rng.random() < 0.65 else photo.any_object(rng)
    picture, ids = photo.seen(*framing(photo, where, size, rng), size, rng)
    if augment and kind in ("coco", "people") and rng.random() < 0.25:
        paste(picture, ids, own, photos[kind][rng.integers(len(photos[kind]))], rng)
    return kind, np.array(picture), np.array(ids)[::2, ::2], own


def developed(picture, rng, augment):
    """In other light, and then exposed as src-main/evidence/features/picture.ts does it."""
    values = torch.from_numpy(picture).float()
    if augment:
        grey = rng.choice([0, rng.uniform(-0.4, 0.6), 1], p=[0.3, 0.6, 0.1])
        mix = ((1 - grey) * np.eye(3) + grey / 3) * np.exp(rng.normal(0, 0.08, 3) + rng.normal(0, 0.2))
        mix = mix[rng.permutation(3)] if rng.random() < 0.15 else mix
        values = (values @ torch.tensor(mix, dtype=torch.float32)).clamp_(0, 255)
        if rng.random() < 0.12:
            values += torch.randn(*values.shape[:2], 1) * rng.uniform(2, 14)
    sparse = values[::4, ::4]
    gain = np.clip(42 / (float(sparse.std()) + 1e-3), 1, 8) / 127.5
    return values.sub_(sparse.mean()).mul_(gain)
