"""The peer "numpy": whole-array operations, with every large temporary preallocated."""

import ctypes
import sys

import numpy as np

from serve import serve


def chain(out, a, b, c, d):
    t = np.empty_like(out)

    def run():
        np.multiply(a, 2, out=out)
        np.multiply(b, 3, out=t)
        np.multiply(t, c, out=t)
        np.add(out, t, out=out)
        np.subtract(out, d, out=out)

    return run


def poly(out, x):
    def run():
        np.multiply(x, 1 / 9, out=out)
        for k in range(8, 1, -1):
            np.add(out, 1 / k, out=out)
            np.multiply(out, x, out=out)
        np.add(out, 1, out=out)

    return run


def distance(out, a, b):
    t = np.empty_like(a)

    def run():
        np.subtract(a, b, out=t)
        np.sqrt(t.dot(t), out=out)

    return run


def softmax(out, x):
    def run():
        np.subtract(x, x.max(-1, keepdims=True), out=out)
        np.exp(out, out=out)
        np.divide(out, out.sum(-1, keepdims=True), out=out)

    return run


def layernorm(out, x, gain, bias):
    def run():
        np.subtract(x, x.mean(-1, keepdims=True), out=out)
        variance = np.einsum("ij,ij->i", out, out) / x.shape[1]
        np.divide(out, np.sqrt(variance + 1e-5)[:, None], out=out)
        np.multiply(out, gain, out=out)
        np.add(out, bias, out=out)

    return run


def points(out, x):
    return lambda: np.sqrt(np.einsum("ij,ij->i", x, x, out=out), out=out)


def standardize(out, x):
    def run():
        np.subtract(x, x.mean(0), out=out)
        variance = np.einsum("ij,ij->j", out, out) / np.float32(len(x))
        np.divide(out, np.sqrt(variance), out=out)

    return run


def gemm(out, a, b):
    return lambda: np.dot(a, b, out=out)


def mlp(out, x, w1, b1, w2, b2):
    hidden = np.empty((len(x), len(b1)), x.dtype)
    normalize = softmax(out, out)

    def run():
        np.dot(x, w1, out=hidden)
        np.add(hidden, b1, out=hidden)
        np.maximum(hidden, 0, out=hidden)
        np.dot(hidden, w2, out=out)
        np.add(out, b2, out=out)
        normalize()

    return run


def blas():
    """Name the OpenBLAS kernel that NumPy runs, through the extension that links it."""
    try:
        extension = sys.modules["numpy.linalg._umath_linalg"].__file__
        corename = ctypes.CDLL(extension).openblas_get_corename
    except (KeyError, AttributeError):
        return "an unidentified BLAS"
    corename.restype = ctypes.c_char_p
    return f"OpenBLAS (kernel {corename().decode()})"


serve(
    f"NumPy {np.__version__} on {blas()}",
    {
        "chain": chain,
        "poly": poly,
        "distance": distance,
        "softmax": softmax,
        "layernorm": layernorm,
        "points": points,
        "standardize": standardize,
        "sgemm": gemm,
        "dgemm": gemm,
        "mlp": mlp,
    },
)
