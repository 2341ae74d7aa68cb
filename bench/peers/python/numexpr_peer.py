"""The peer "numexpr": formulas compiled once, with constants of the arrays' own type."""

import numexpr
import numpy as np

from serve import THREADS, serve


def formula(text, names, **constants):
    """Return the setup of a formula whose inputs have the given names."""

    def setup(out, *inputs):
        values = dict(zip(names, inputs))
        values.update({name: np.array(c, out.dtype) for name, c in constants.items()})
        signature = [(name, numexpr.necompiler.getType(v)) for name, v in values.items()]
        program, arguments = numexpr.NumExpr(text, signature), list(values.values())
        return lambda: program(*arguments, out=out, ex_uses_vml=False)

    return setup


def horner():
    text = "c9"
    for k in range(8, 0, -1):
        text = f"({text}) * x + c{k}"
    return formula(text, "x", **{f"c{k}": 1 / k for k in range(1, 10)})


def distance(out, a, b):
    # NumExpr's own sum is serial and has one accumulator, too coarse for a long float32 array.
    squares = np.empty_like(a)
    square = formula("(a - b)**2", "ab")(squares, a, b)
    return lambda: np.sqrt(square().sum(), out=out)


numexpr.set_num_threads(THREADS)
serve(
    f"NumExpr {numexpr.__version__}",
    {
        "chain": formula("2*a + 3*b*c - d", "abcd"),
        "poly": horner(),
        "gelu": formula("h*x*(1 + tanh(a*(x + b*x**3)))", "x", h=0.5, a=0.7978845608, b=0.044715),
        "haversine": formula(
            "12742*arcsin(sqrt(sin((a - 0.7)/2)**2 + c*cos(a)*sin((b - 0.2)/2)**2))", "ab", c=np.cos(0.7)
        ),
        "distance": distance,
    },
)
