"""Writes cases.json: what NumPy and SciPy make of each formula. Run it in this folder."""

import json
import warnings

import numpy as np
import scipy.special

variables = {
    "x": np.array([-2.5, -0.5, 0.25, 3.0]),
    "y": np.array([2.0, -3.0, 0.25, 0.5]),
    "m": np.array([[4.0, 1.0], [1.0, 3.0]]),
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
"""

scope = {**vars(scipy.special), **vars(np.linalg), **{name: getattr(np, name) for name in np.__all__}, "np": np, **variables}
scope.update(abs=np.abs, round=np.round, min=np.min, max=np.max)


def described(value):
    value = np.asarray(value)
    return {"Shape": value.shape, "IsMask": bool(value.dtype == bool), "Data": [repr(float(v)) for v in value.flat]}


warnings.simplefilter("ignore")
texts = [text.strip() for text in formulas.strip().replace("\n", ";").split(";")]
cases = {**{name: described(v) for name, v in variables.items()}, **{text: described(eval(text, scope)) for text in texts}}
with open("cases.json", "w") as file:
    file.write("{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in cases.items()) + "\n}\n")
