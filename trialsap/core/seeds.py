"""Random streams named by the plan's seed and the identity of the step that draws from them."""

import hashlib
import json

import numpy as np


def stream(seed: int, *identity: str | int) -> "np.random.Generator":
    """The same generator for the same seed and identity, whatever else the run draws and on whichever worker."""
    digest = hashlib.sha256(json.dumps([seed, *identity]).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest[:16], "big"))
