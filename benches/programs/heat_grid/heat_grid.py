import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]

SIZE = 160
STEPS = 14000


@njit
def relax(out: Floats, grid: Floats) -> None:
    for y in range(1, SIZE - 1):
        for x in range(1, SIZE - 1):
            out[y, x] = 0.2 * (grid[y, x] + grid[y - 1, x] + grid[y + 1, x] + grid[y, x - 1] + grid[y, x + 1])


@njit
def results() -> tuple[float]:
    grid = np.full((SIZE, SIZE), 20.0)
    for y in range(SIZE):
        grid[y, 0] = y % 100
    spare = grid.copy()
    for _ in range(STEPS // 2):
        relax(spare, grid)
        relax(grid, spare)
    total = 0.0
    for heat in grid.flat:
        total += heat
    return (total,)
