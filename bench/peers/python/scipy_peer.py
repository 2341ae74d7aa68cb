"""The peer "scipy": its Fourier transforms, and convolution by way of them."""

import numpy as np
import scipy.fft
import scipy.signal

from serve import allocating, serve


def rfft(out, x):
    return allocating(lambda: scipy.fft.rfft(x), lambda z: np.copyto(out, [z.real, z.imag]))


def convolve(out, x, taps):
    return allocating(lambda: scipy.signal.fftconvolve(x, taps), lambda full: np.copyto(out, full))


serve(f"SciPy {scipy.__version__}", {"rfft": rfft, "convolve": convolve})
