"""The peer "numba": loops fused by hand and compiled with fast-math."""

from functools import partial

import numba
import numpy as np
from numba import float32, prange

from serve import THREADS, serve


def kernel(loop):
    """Turn a loop into the setup of a workload."""
    compiled = numba.njit(loop, fastmath=True, error_model="numpy", parallel=THREADS > 1)
    return lambda *arrays: partial(compiled, *arrays)


@kernel
def chain(out, a, b, c, d):
    for i in prange(out.size):
        out[i] = float32(2) * a[i] + float32(3) * b[i] * c[i] - d[i]


@kernel
def poly(out, x):
    for i in prange(out.size):
        p = float32(1 / 9)
        for k in range(8):
            p = p * x[i] + float32(1 / (8 - k))
        out[i] = p


@kernel
def distance(out, a, b):
    total = float32(0)
    for i in prange(a.size):
        total += (a[i] - b[i]) * (a[i] - b[i])
    out[()] = np.sqrt(total)


serve(f"Numba {numba.__version__}", {"chain": chain, "poly": poly, "distance": distance})
