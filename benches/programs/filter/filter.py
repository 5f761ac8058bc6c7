import numpy as np
from numba import njit
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

SAMPLES = 4000
TAPS = 32
FILTERS = 8000


@njit
def random(seed: Ints, bound: int) -> int:
    seed[0] = seed[0] * 48271 % 2147483647
    return int(seed[0] % bound)


@njit
def convolve(output: Floats, signal: Floats, taps: Floats) -> None:
    output[:] = 0.0
    for delay in range(TAPS):
        weight = taps[delay]
        for i in range(SAMPLES):
            output[i] += weight * signal[i + delay]
    for i in range(SAMPLES):
        output[i] = max(-1.0, min(1.0, output[i]))


@njit
def results() -> tuple[float]:
    seed = np.full(1, 42)
    signal, taps, output = np.empty(SAMPLES + TAPS), np.empty(TAPS), np.empty(SAMPLES)
    for i in range(SAMPLES + TAPS):
        signal[i] = random(seed, 2001) / 1000 - 1.0
    total = 0.0
    for number in range(FILTERS):
        for delay in range(TAPS):
            taps[delay] = random(seed, 1000) / 2000
        convolve(output, signal, taps)
        total += output[number % SAMPLES]
    return (total,)
