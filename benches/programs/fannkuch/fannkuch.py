import numpy as np
from numba import njit
from numpy.typing import NDArray

Ints = NDArray[np.int64]

LARGEST = 10


@njit
def count_flips(order: Ints, pile: Ints) -> int:
    for i in range(len(order)):
        pile[i] = order[i]
    flips = 0
    while pile[0] != 0:
        low, high = 0, pile[0]
        while low < high:
            pile[low], pile[high] = pile[high], pile[low]
            low, high = low + 1, high - 1
        flips += 1
    return flips


@njit
def survey(size: int) -> tuple[int, int, int]:
    order, pile, swaps = np.arange(size), np.zeros(size, np.int64), np.zeros(size, np.int64)
    most, total, level = 0, 0, 1
    while level < size:
        if swaps[level] < level:
            other = swaps[level] if level % 2 == 1 else 0
            order[other], order[level] = order[level], order[other]
            swaps[level] += 1
            level = 1

            flips = count_flips(order, pile)
            most = max(most, flips)
            total += flips
        else:
            swaps[level] = 0
            level += 1
    return size, most, total


@njit
def results() -> list[tuple[int, int, int]]:
    return [survey(size) for size in range(7, LARGEST + 1)]
