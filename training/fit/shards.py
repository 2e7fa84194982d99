"""Reads the samples that training/sample.ts writes."""
import json
from pathlib import Path

import numpy as np
import torch


class Sample:
    def __init__(self, store, line):
        self.store, self.facts = store, json.loads(line)

    def __getitem__(self, name):
        """A tensor's bytes. `decoded` turns them into values."""
        tensor = self.facts["tensors"][name]
        return self.store[tensor["offset"]:][:np.prod(tensor["dims"])].reshape(tensor["dims"])

    def decoded(self, name):
        return (torch.tensor(self[name]).float() - 128) * self.facts["tensors"][name]["step"]


def read_shards(names):
    samples = []
    for name in names:
        store = np.asarray(np.memmap(f"{name}.bin", "u1", "r"))
        samples += [Sample(store, line) for line in Path(f"{name}.jsonl").read_text().splitlines()]
    return samples


def grouped(samples, key):
    groups = {}
    for sample in samples:
        groups.setdefault(key(sample), []).append(sample)
    return groups
