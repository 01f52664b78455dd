"""The one way in which the benchmarks take a time."""

import time


def best_of(work, repeats=7):
    """Return the least wall time of `work()`, in seconds, after one call to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)
