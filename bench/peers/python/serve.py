"""The main loop of a peer written in Python. Package wire describes the protocol."""

import mmap
import os
import sys
import time

import numpy as np

THREADS = int(os.environ["BENCH_THREADS"])


def allocating(function, deliver):
    """Return the function to time for a routine that allocates its own result."""
    function.deliver = deliver
    return function


def serve(about, workloads):
    """Answer requests until the input ends.

    workloads maps a name to a function of the output and the inputs, which
    prepares the job and returns the function to time. If that cannot write to
    the output, its attribute deliver does so with its result, off the clock.
    """
    memory = mmap.mmap(3, 0)

    def view(word, width):
        offset, *shape = map(int, word.split(","))
        return np.ndarray(shape, f"f{width}", memory, offset)

    print(about, flush=True)
    run = None
    for line in sys.stdin:
        verb, *words = line.split()
        if verb == "load":
            name, width, *arrays = words
            setup = workloads.get(name)
            run = setup and setup(*(view(word, width) for word in arrays))
            print("ok" if run else "none", flush=True)
        elif verb == "run" and run:
            start = time.perf_counter_ns()
            for _ in range(int(words[0])):
                result = run()
            took = time.perf_counter_ns() - start
            if hasattr(run, "deliver"):
                run.deliver(result)
            print(took, flush=True)
        else:
            sys.exit(f"unexpected request {line!r}")
