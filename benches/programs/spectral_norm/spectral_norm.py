import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]

SIZE = 3400
ROUNDS = 10


@njit(error_model="numpy")
def entry(row: int, column: int) -> float:
    diagonal = row + column
    return 1.0 / (diagonal * (diagonal + 1) / 2 + (row + 1))


@njit
def times(vector: Floats, transposed: bool) -> Floats:
    result = np.empty(SIZE)
    for i in range(SIZE):
        total = 0.0
        for j in range(SIZE):
            total += (entry(j, i) if transposed else entry(i, j)) * vector[j]
        result[i] = total
    return result


@njit
def dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for i in range(SIZE):
        total += a[i] * b[i]
    return total


@njit
def results() -> tuple[float]:
    current = previous = np.ones(SIZE)
    for _ in range(ROUNDS):
        previous = current
        current = times(times(previous, False), True)
    return (1000.0 * np.sqrt(dot(current, previous) / dot(previous, previous)),)
