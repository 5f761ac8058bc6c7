import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]

WIDTH = 200
HEIGHT = 120
STEPS = 12000


@njit
def advance(other: Floats, now: Floats) -> None:
    for y in range(1, HEIGHT - 1):
        for x in range(1, WIDTH - 1):
            around = now[y, x - 1] + now[y, x + 1] + now[y - 1, x] + now[y + 1, x]
            other[y, x] = (now[y, x] + 0.25 * around - other[y, x]) * 0.9999


@njit
def results() -> tuple[float]:
    now = np.zeros((HEIGHT, WIDTH))
    other = np.zeros((HEIGHT, WIDTH))
    for drop in range(STEPS // 2):
        now[1 + drop * 7 % (HEIGHT - 2), 1 + drop * 13 % (WIDTH - 2)] += 1.0
        advance(other, now)
        advance(now, other)
    energy = 0.0
    for level in now.flat:
        energy += level * level
    return (energy,)
