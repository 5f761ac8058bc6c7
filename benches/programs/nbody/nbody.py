import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]

PLANETS = 6
BODIES = PLANETS + 1
STEPS = 1600000
TIME_STEP = 0.002

X, Y, Z, VX, VY, VZ, MASS = range(7)


@njit(error_model="numpy")
def advance(bodies: Floats, dt: float) -> None:
    for i in range(BODIES):
        a = bodies[i]
        for j in range(i + 1, BODIES):
            b = bodies[j]
            dx, dy, dz = b[X] - a[X], b[Y] - a[Y], b[Z] - a[Z]
            squared = dx * dx + dy * dy + dz * dz
            pull = dt / (squared * np.sqrt(squared))
            a_mass, b_mass = a[MASS], b[MASS]
            a[VX] += dx * b_mass * pull
            a[VY] += dy * b_mass * pull
            a[VZ] += dz * b_mass * pull
            b[VX] -= dx * a_mass * pull
            b[VY] -= dy * a_mass * pull
            b[VZ] -= dz * a_mass * pull
    for i in range(BODIES):
        for axis in range(3):
            bodies[i, X + axis] += bodies[i, VX + axis] * dt


@njit
def energy(bodies: Floats) -> float:
    total = 0.0
    for i in range(BODIES):
        a = bodies[i]
        total += 0.5 * a[MASS] * (a[VX] * a[VX] + a[VY] * a[VY] + a[VZ] * a[VZ])
        for j in range(i + 1, BODIES):
            b = bodies[j]
            dx, dy, dz = b[X] - a[X], b[Y] - a[Y], b[Z] - a[Z]
            total -= a[MASS] * b[MASS] / np.sqrt(dx * dx + dy * dy + dz * dz)
    return total


@njit
def results() -> tuple[float, float, float]:
    bodies = np.zeros((BODIES, 7))
    bodies[0, MASS] = 1.0
    for n in range(1, BODIES):
        body, radius = bodies[n], n * n
        speed = np.sqrt(1.0 / radius)
        body[X], body[Z], body[VY], body[VZ], body[MASS] = radius, 0.01 * radius, speed, 0.02 * speed, 0.0001 * n
    before = energy(bodies)
    for _ in range(STEPS):
        advance(bodies, TIME_STEP)
    return 1000.0 * before, 1000.0 * energy(bodies), 1000.0 * bodies[1, X]
