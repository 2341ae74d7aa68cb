"""Writes cases.json: what NumPy and SciPy make of each formula. Run it in this folder."""

import json
import re
import warnings

import numpy as np
import scipy.special

variables = {
    "x": np.array([-2.5, -0.5, 0.25, 3.0]),
    "y": np.array([2.0, -3.0, 0.25, 0.5]),
    "m": np.array([[4.0, 1.0], [1.0, 3.0]]),
    "a": np.array([[1.0, -1.0], [2.0, 3.0]]),
    "b": np.array([[1.0, 1.0], [-2.0, 3.0]]),
    "w": np.array([[1.0, -2.0, 3.5, 0.0], [0.5, 6.0, -1.0, 2.0]]),
}

formulas = r"""
x + y * 2 - 1 / x; x - y - 1; x / y / 2; -x**2; (-x)**2; 2**-x; 2**y**2; -2**2; +x - -y; x * -y
x % y; -x % 2; 2 * x % y; m @ w * x; 2 * m @ w; w.T @ m; w.T.T; w @ x; (m @ w).T; 1 / 3 * x; 1_000.5e-3 + .5 + 2.
x < y; x <= y; x > y; x >= y; x == y; x != y; x + 1 < y * 2; ~(x < y); (x < y) & (y > 0) | (x > 2); (x > 2) | (x < y) & (y > 0)
(x < 0) ^ (y < 0) & (x < -1); (x < 0) + (y < 0); (x < 0) * (y < 0); x * (y > 0); sum(x > 0); True + True; (x > 0) & True
where(x > y, x, 0); where(w, x, y); where(x > 0, y > 0.3, y < 0); pi * x; np.pi; x + inf; np.exp(x); np.linalg.det(m)
negative(x); abs(x); absolute(x); sign(x); square(x); sqrt(x); reciprocal(x); floor(x); ceil(x); trunc(x); rint(x)
round(x); round(x / 7, 2); round(x * 70, -1); clip(x, -1, 1); clip(x, None, y); degrees(x); rad2deg(x); radians(x); deg2rad(x)
exp2(x); expm1(x); log(x); log2(x); log10(x); log1p(x); sin(x); cos(x); tan(x); sinh(x); cosh(x); tanh(x)
arcsin(x); arccos(x); arctan(x); arcsinh(x); arccosh(x); arctanh(x); erf(x); erfc(x); expit(x)
add(x, y); subtract(x, y); multiply(x, y); divide(x, y); power(x, y); mod(x, y); remainder(x, y); fmod(x, y)
arctan2(x, y); hypot(x, y); minimum(x, y); maximum(x, y); copysign(x, y); isnan(log(x)); isinf(1 / w); isfinite(log(w))
less(x, y); less_equal(x, y); greater(x, y); greater_equal(x, y); equal(x, y); not_equal(x, y)
logical_and(w, x > 0); logical_or(w, x < 0); logical_xor(w, x > 0); logical_not(w); any(w > 5, axis=1); all(w, axis=0)
sum(w); sum(w, axis=0); sum(w, -1); sum(w, axis=(0, 1)); sum(w, axis=None); sum(w, keepdims=True); w - mean(w, axis=-1, keepdims=True)
prod(x); min(w, 0); max(w); var(w, axis=1); std(x); var(x, ddof=1); std(w, 1, ddof=1); norm(w); norm(w, axis=0); logsumexp(w, axis=1)
argmax(w); argmin(w, axis=1); argmax(x) + 0.5; cumsum(w); cumsum(w, axis=0); softmax(x); softmax(w, axis=0); log_softmax(w / 4, axis=1)
transpose(w); transpose(w, (0, 1)); reshape(w, (4, -1)); ravel(w); broadcast_to(x, (2, 4)); flip(w); flip(w, 1); diag(m); diag(x)
expand_dims(x, 1); squeeze(expand_dims(x, 0), 0); eye(2); arange(4) * x; zeros_like(w); ones_like(x); full_like(x, 7)
concatenate((x, y)); concatenate([m, w], axis=1); matmul(m, w); dot(x, y); dot(2, x); dot(m, w); outer(m, x); trace(m)
solve(m, w); solve(m, [1, 2]); inv(m); cholesky(m); convolve(x, [1, 2]); convolve(x, y, "same"); correlate(x, [1, 2]); correlate(x, y, mode='full')
concatenate((a, b), axis=None); concatenate((w, x, 2), None); concatenate((a, b)); cumsum(w, axis=None); argmin(w, None); flip(w, None)
softmax(w, axis=None); log_softmax(w / 4, None); softmax(expand_dims(w, 1), (0, -1)); softmax(x, None); transpose(w, None); reshape(w, None)
squeeze(reshape(x, (1, 4, 1))); squeeze(reshape(x, (1, 4, 1)), None); squeeze(reshape(x, (1, 1, 4, 1)), (-1, 0)); expand_dims(w, (-1, 0))
std(w, None, keepdims=True); norm(w, axis=None); any(w > 5, None); clip(x, -1, None); logsumexp(w, None)
(a > 0).T + (b > 0); (a > 0).T & (b > 0); ~(a > 0).T; (a > 0).T ^ (b > 0).T | (a < 0); (a > 0).T * (b > 0) + (a > 2); (a > 0) @ (b > 0)
where(a > 2, (a > 0).T, b > 0); where(a > 2, (a > 0).T, 1); (a > 0).T + 1; (a > 0).T + b; sum((a > 0).T + (b > 0)); (a > 0).T / 2
reshape(w > 0, (4, 2)); broadcast_to(x > 0, (2, 4)); expand_dims(x > 0, 0); squeeze(expand_dims(x > 0, 0), 0); full_like(x > 0, 0.5); full_like(x, True)
concatenate((x > 0, y > 0)); concatenate((a > 0, (b > 0).T), None); concatenate((x > 0, y)); max(w > 3, 1); min(w > 0, 0, keepdims=True)
clip(x > 0, y > 1, y > 0.3); clip(x > 0, None, y > 0.3); clip(x > 0, 0, 1); maximum(x > 0, 0); convolve(x > -1, y > 0, "same")
(x > 0) + [True, False, True, False]; [True, False]; add(True, True); True * True; +True + (x > 0); -True; maximum(True, False)
(1 < 2) + (1 <= 1) + 2 * (1 > 2) + 4 * (2 >= 2) + 8 * (1 == 2) + 16 * (1 != 2); 1e60 > 1e50; (True & False) + 2 * (True | False) + 4 * (True ^ True)
"""

# Each function is also tried on conditions, wherever NumPy takes those. Those left out have several
# results, or divide as integers, or take their arguments in another form.
manual = open("../../../docs/formulas.md").read().partition("## Functions")[2]
functions = [name for row in re.findall(r"\| `([^`]+)`", manual) for name in row.split()]
left_out = "lu qr svd eigh lstsq fft ifft rfft irfft reciprocal mod remainder fmod concatenate where".split()
conditions = ["x > -1", "a > 0", "x > -1, y > 0", "(a > 0).T, b > 0"]

scope = {**vars(scipy.special), **vars(np.linalg), **{name: getattr(np, name) for name in np.__all__}, "np": np, **variables}
scope.update(abs=np.abs, round=np.round, min=np.min, max=np.max)


def described(value):
    value = np.asarray(value)
    return {"Shape": value.shape, "IsMask": bool(value.dtype == bool), "Data": [repr(float(v)) for v in value.flat]}


def takes(name, arguments):
    """Reports whether a call has a result that a formula can have. A ufunc would take one argument too many for its output."""
    if name in left_out or name not in scope or getattr(scope[name], "nin", 0) not in (0, arguments.count(",") + 1):
        return False
    try:
        return np.asarray(eval(f"{name}({arguments})", scope)).dtype not in (np.float16, np.float32)
    except (TypeError, ValueError, np.linalg.LinAlgError):
        return False


warnings.simplefilter("ignore")
texts = [text.strip() for text in formulas.strip().replace("\n", ";").split(";")]
texts += [f"{name}({arguments})" for name in functions for arguments in conditions if takes(name, arguments)]
cases = {**{name: described(v) for name, v in variables.items()}, **{text: described(eval(text, scope)) for text in texts}}
with open("cases.json", "w") as file:
    file.write("{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in cases.items()) + "\n}\n")
