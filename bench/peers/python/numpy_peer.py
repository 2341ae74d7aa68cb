"""The peer "numpy": whole-array operations, with every large temporary preallocated."""

import ctypes
import sys

import numpy as np

from serve import allocating, serve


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


def gelu(out, x):
    def run():
        np.multiply(x, x, out=out)
        np.multiply(out, 0.044715 * 0.7978845608, out=out)
        np.add(out, 0.7978845608, out=out)
        np.tanh(np.multiply(out, x, out=out), out=out)
        np.multiply(np.add(out, 1, out=out), x, out=out)
        np.multiply(out, 0.5, out=out)

    return run


def blackscholes(out, spot, strike, time):
    try:
        from scipy.special import ndtr  # NumPy has no erf
    except ImportError:
        return None
    spread, d = np.empty_like(out), np.empty_like(out)

    def run():
        np.multiply(np.sqrt(time, out=spread), 0.3, out=spread)
        np.log(np.divide(spot, strike, out=d), out=d)
        np.divide(np.add(d, np.multiply(time, 0.095, out=out), out=d), spread, out=d)
        np.multiply(ndtr(d, out=out), spot, out=out)
        np.multiply(ndtr(np.subtract(d, spread, out=d), out=d), strike, out=d)
        np.exp(np.multiply(time, -0.05, out=spread), out=spread)
        np.subtract(out, np.multiply(d, spread, out=d), out=out)

    return run


def haversine(out, lat, lon):
    t = np.empty_like(out)

    def half_sine_squared(angle, origin, into):
        np.multiply(np.subtract(angle, origin, out=into), 0.5, out=into)
        return np.square(np.sin(into, out=into), out=into)

    def run():
        np.multiply(np.cos(lat, out=out), np.cos(0.7), out=out)
        np.multiply(out, half_sine_squared(lon, 0.2, t), out=out)
        np.add(out, half_sine_squared(lat, 0.7, t), out=out)
        np.multiply(np.arcsin(np.sqrt(out, out=out), out=out), 12742, out=out)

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


def convolve(out, x, taps):
    return allocating(lambda: np.convolve(x, taps), lambda full: np.copyto(out, full))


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
        "gelu": gelu,
        "blackscholes": blackscholes,
        "haversine": haversine,
        "distance": distance,
        "softmax": softmax,
        "layernorm": layernorm,
        "points": points,
        "standardize": standardize,
        "sgemm": gemm,
        "dgemm": gemm,
        "mlp": mlp,
        "convolve": convolve,
    },
)
