import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]

COUNT = 2000
STEPS = 50000
TIME_STEP = 0.001


@njit(error_model="numpy")
def advance(x: Floats, y: Floats, vx: Floats, vy: Floats, dt: float) -> None:
    for i in range(COUNT):
        px, py = x[i], y[i]
        squared = px * px + py * py + 0.01
        pull = dt / (squared * np.sqrt(squared))
        ux, uy = vx[i] - px * pull, vy[i] - py * pull
        x[i], y[i], vx[i], vy[i] = px + ux * dt, py + uy * dt, ux, uy


@njit
def results() -> tuple[float]:
    x, y, vx, vy = np.zeros(COUNT), np.zeros(COUNT), np.zeros(COUNT), np.zeros(COUNT)
    for i in range(COUNT):
        x[i] = 1.0 + i / COUNT
        vy[i] = 0.8
    for _ in range(STEPS):
        advance(x, y, vx, vy, TIME_STEP)
    total = 0.0
    for i in range(COUNT):
        total += x[i] + y[i]
    return (total,)
