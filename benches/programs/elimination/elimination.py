import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]

SIZE = 250
SYSTEMS = 100


@njit(error_model="numpy")
def fill(rows: Floats, system: int) -> None:
    for i in range(SIZE):
        for j in range(SIZE):
            rows[i, j] = 1.0 / (1 + i + 2 * j + system)
        rows[i, i] += 2.0


@njit(error_model="numpy")
def eliminate(rows: Floats) -> None:
    for k in range(SIZE):
        # Counting from 0 over slices spares the test for a negative index, which would keep the loop scalar.
        pivot = rows[k, k:]
        for i in range(k + 1, SIZE):
            row = rows[i, k:]
            factor = row[0] / pivot[0]
            for j in range(len(row)):
                row[j] -= factor * pivot[j]


@njit
def results() -> tuple[float]:
    rows = np.empty((SIZE, SIZE))
    trace = 0.0
    for system in range(SYSTEMS):
        fill(rows, system)
        eliminate(rows)
        for i in range(SIZE):
            trace += rows[i, i]
    return (trace,)
