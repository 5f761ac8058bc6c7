import numpy as np
from numba import njit
from numpy.typing import NDArray

Ints = NDArray[np.int64]

WORDS = 2048
WEIGHTS = 200
PILES = 1500


@njit
def random(seed: Ints, bound: int) -> int:
    seed[0] = seed[0] * 48271 % 2147483647
    return int(seed[0] % bound)


@njit
def popcount(word: int) -> int:
    word -= word >> 1 & 0x5555555555555555
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333)
    return (word + (word >> 4) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56


@njit
def add_weight(out: Ints, totals: Ints, weight: int) -> None:
    words, bits = weight >> 6, weight & 63
    carried = (1 << bits) - 1
    for i in range(words):
        out[i] = totals[i]
    out[words] = totals[words] | totals[0] << bits
    # Counting from 0 over slices spares the test for a negative index, which would keep the loop scalar.
    target, kept = out[words + 1 :], totals[words + 1 :]
    for i in range(len(target)):
        target[i] = kept[i] | totals[i + 1] << bits | totals[i] >> (64 - bits) & carried


@njit
def results() -> tuple[int]:
    seed = np.full(1, 42)
    totals, spare = np.empty(WORDS, np.int64), np.empty(WORDS, np.int64)
    count = 0
    for _ in range(PILES):
        totals[:] = 0
        totals[0] = 1
        for _ in range(WEIGHTS // 2):
            add_weight(spare, totals, 2 * random(seed, 600) + 1)
            add_weight(totals, spare, 2 * random(seed, 600) + 1)
        for i in range(WORDS):
            count += popcount(totals[i])
    return (count,)
