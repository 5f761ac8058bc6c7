import numpy as np
from numba import njit
from numpy.typing import NDArray

Ints = NDArray[np.int64]

LENGTH = 1500
PAIRS = 45


@njit
def random(seed: Ints, bound: int) -> int:
    seed[0] = seed[0] * 48271 % 2147483647
    return int(seed[0] % bound)


@njit
def strand(seed: Ints) -> Ints:
    bases = np.empty(LENGTH, np.int64)
    for i in range(LENGTH):
        bases[i] = random(seed, 4)
    return bases


@njit
def distance(a: Ints, b: Ints) -> int:
    above, row = np.arange(LENGTH + 1), np.arange(LENGTH + 1)
    for i in range(LENGTH):
        base = a[i]
        row[0] = left = i + 1
        for j in range(LENGTH):
            row[j + 1] = min(above[j + 1] + 1, above[j] + (base != b[j]))
        for j in range(1, LENGTH + 1):
            row[j] = left = min(row[j], left + 1)
        above, row = row, above
    return int(above[LENGTH])


@njit
def results() -> tuple[int]:
    seed = np.full(1, 42)
    total = 0
    for _ in range(PAIRS):
        total += distance(strand(seed), strand(seed))
    return (total,)
