import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

SIZE = 200
PRODUCTS = 26


@njit
def random(seed: Ints, bound: int) -> int:
    seed[0] = seed[0] * 48271 % 2147483647
    return int(seed[0] % bound)


@njit
def multiply(a: Floats, b: Floats) -> Floats:
    product = np.empty((SIZE, SIZE))
    for i in range(SIZE):
        for j in range(SIZE):
            total = 0.0
            for k in range(SIZE):
                total += a[i, k] * b[k, j]
            product[i, j] = total
    return product


@njit
def results() -> tuple[float]:
    seed = np.full(1, 42)
    base = np.empty((SIZE, SIZE))
    for i in range(SIZE):
        for j in range(SIZE):
            base[i, j] = random(seed, 2001) / (1000 * SIZE)
    power: Floats = base
    for _ in range(PRODUCTS):
        power = multiply(power, base)
    trace = 0.0
    for i in range(SIZE):
        trace += power[i, i]
    return (1000.0 * trace,)
