"""Measure the swell command on files larger than it may hold, beside pandas.

Run it with a Python that has NumPy and pandas, and go on PATH. It needs 9 GB free in
the temporary directory.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

COLUMNS = 64
STANDARDIZE = "(x - mean(x, axis=0)) / std(x, axis=0)"
SCORE = "bmi = weight / height**2; z = (bmi - mean(bmi)) / std(bmi)"
PANDAS = """
import sys, pandas
table = pandas.read_csv(sys.argv[1], usecols=["weight", "height"])
table["bmi"] = table.eval("weight / height**2")
mean, std = table.bmi.mean(), table.bmi.std(ddof=0)
table["z"] = table.eval("(bmi - @mean) / @std")
table[["bmi", "z"]].to_csv(sys.argv[2], index=False)
"""


def measure(*command):
    """Return the seconds and the peak resident megabytes of a command."""
    # A child of ours would inherit our own peak, so a small program stands between.
    start = time.perf_counter()
    done = subprocess.run(["/usr/bin/time", "-f", "%M", *command], stderr=subprocess.PIPE, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - start, int(done.stderr.split()[-1]) * 1024 / 1e6


def standardize(swell, folder, size):
    source, result = folder / "x.npy", folder / "z.npy"
    x = np.lib.format.open_memmap(source, "w+", np.float32, (int(size / 4 / COLUMNS), COLUMNS))
    random, sums = np.random.default_rng(1), np.zeros((2, COLUMNS))
    for first in range(0, len(x), 1 << 16):
        part = x[first : first + (1 << 16)]
        part[:] = random.random(part.shape, np.float32) + np.float32(0.5)
        sums += part.sum(0, np.float64), np.square(part, dtype=np.float64).sum(0)
    x.flush()

    seconds, peak = measure(swell, "eval", STANDARDIZE, f"x={source}", "-o", result)
    mean, square = sums / len(x)
    want = (x[::997] - mean) / np.sqrt(square - mean**2)
    np.testing.assert_allclose(np.load(result, "r")[::997], want, rtol=0, atol=2e-6)
    print(f"standardize {size / 1e6:.0f} MB of .npy: {seconds:.1f} s, peak {peak:.0f} MB", flush=True)
    source.unlink()
    result.unlink()


def score(swell, folder, size, rounds):
    source, ours, theirs = folder / "people.csv", folder / "ours.csv", folder / "theirs.csv"
    random, rows = np.random.default_rng(2), min(200_000, int(size / 20))
    block = pd.DataFrame(
        {
            "id": np.arange(rows),
            "town": random.choice(["Oslo", "Lima", "Kochi", "Nairobi"], rows),
            "weight": random.normal(75, 12, rows).round(2),
            "height": random.normal(1.72, 0.09, rows).round(3),
            "pulse": random.normal(70, 9, rows),
        }
    )
    header, text = block.to_csv(index=False).split("\n", 1)
    with source.open("w") as file:
        file.write(header + "\n")
        while file.tell() < size:
            file.write(text)

    for _ in range(rounds):
        we = measure(swell, "eval", SCORE, source, "-o", ours)
        they = measure(sys.executable, "-c", PANDAS, source, theirs)
        print(
            f"score {source.stat().st_size / 1e6:.0f} MB of CSV: {we[0]:.1f} s, peak {we[1]:.0f} MB;",
            f"pandas {pd.__version__} {they[0]:.1f} s, peak {they[1]:.0f} MB; ratio {they[0] / we[0]:.1f}",
            flush=True,
        )
    np.testing.assert_allclose(pd.read_csv(ours), pd.read_csv(theirs), rtol=0, atol=1e-9)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=1, help="of the sizes of the files")
    parser.add_argument("--rounds", type=int, default=1, help="against pandas")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        swell = folder / "swell"
        subprocess.run(["go", "build", "-o", swell, "./cmd/swell"], cwd=Path(__file__).resolve().parents[2], check=True)
        for size in 400e6, 4e9:
            standardize(swell, folder, size * options.scale)
        score(swell, folder, 1e9 * options.scale, options.rounds)


main()
