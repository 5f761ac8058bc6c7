import numpy as np
from numba import njit
from numpy.typing import NDArray

Ints = NDArray[np.int64]

TOWNS = 250
MAPS = 16


@njit
def random(seed: Ints, bound: int) -> int:
    seed[0] = seed[0] * 48271 % 2147483647
    return int(seed[0] % bound)


@njit
def shorten(distance: Ints) -> None:
    towns = len(distance)
    for via in range(towns):
        for start in range(towns):
            row, onward = distance[start], distance[via]
            first_leg = row[via]
            for end in range(towns):
                detour = first_leg + onward[end]
                if detour < row[end]:
                    row[end] = detour


@njit
def results() -> tuple[int]:
    seed = np.full(1, 42)
    distance = np.empty((TOWNS, TOWNS), np.int64)
    total = 0
    for _ in range(MAPS):
        for start in range(TOWNS):
            for end in range(TOWNS):
                distance[start, end] = 1 + random(seed, 1000)
        shorten(distance)
        total += distance.sum()
    return (total,)
