import numpy as np
from numba import njit
from numpy.typing import NDArray

Ints = NDArray[np.int64]

CAPACITY = 10000
PARCELS = 200
LOADS = 140


@njit
def random(seed: Ints, bound: int) -> int:
    seed[0] = seed[0] * 48271 % 2147483647
    return int(seed[0] % bound)


@njit
def offer(best: Ints, weight: int, value: int) -> None:
    with_room = best[weight:]
    for i in range(len(with_room) - 1, -1, -1):
        # An unsigned index spares the test for a negative one.
        at = np.uint64(i)
        with_room[at] = max(with_room[at], best[at] + value)


@njit
def results() -> tuple[int]:
    seed = np.full(1, 42)
    total = 0
    for _ in range(LOADS):
        best = np.zeros(CAPACITY + 1, np.int64)
        for _ in range(PARCELS):
            offer(best, 20 + random(seed, 400), 1 + random(seed, 1000))
        total += best[CAPACITY]
    return (total,)
