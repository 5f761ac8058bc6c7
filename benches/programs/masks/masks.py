import numpy as np
from numba import njit
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

ROWS = 8000
QUERIES = 30000


@njit
def random(seed: Ints, bound: int) -> int:
    seed[0] = seed[0] * 48271 % 2147483647
    return int(seed[0] % bound)


@njit
def select(chosen: Flags, ages: Ints, low: int, high: int) -> None:
    for i in range(ROWS):
        chosen[i] = (ages[i] >= low) & (ages[i] < high)


@njit
def summarise(chosen: Flags, incomes: Ints) -> int:
    count = total = highest = 0
    for i in range(ROWS):
        income = incomes[i] * chosen[i]
        count += chosen[i]
        total += income
        highest = max(highest, income)
    return count + total + highest


@njit
def results() -> tuple[int]:
    seed = np.full(1, 42)
    ages, incomes, chosen = np.empty(ROWS, np.int64), np.empty(ROWS, np.int64), np.empty(ROWS, np.bool_)
    for i in range(ROWS):
        ages[i] = random(seed, 100)
        incomes[i] = random(seed, 100000)
    checksum = 0
    for _ in range(QUERIES):
        low = random(seed, 90)
        select(chosen, ages, low, low + 10)
        checksum += summarise(chosen, incomes)
    return (checksum,)
