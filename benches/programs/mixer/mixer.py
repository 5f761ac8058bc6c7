import numpy as np
from numba import njit
from numpy.typing import NDArray

Ints = NDArray[np.int64]

SAMPLES = 4096
TRACKS = 8
MIXES = 30000
LIMIT = 32767


@njit
def random(seed: Ints, bound: int) -> int:
    seed[0] = seed[0] * 48271 % 2147483647
    return int(seed[0] % bound)


@njit
def add_track(mix: NDArray[np.float32], track: NDArray[np.int32], gain: np.float32) -> None:
    for i in range(SAMPLES):
        mix[i] += gain * np.float32(track[i])


@njit
def loudness(mix: NDArray[np.float32]) -> np.int32:
    total = np.int32(0)
    for i in range(SAMPLES):
        total = np.int32(total + min(np.int32(abs(mix[i])), np.int32(LIMIT)))
    return total


@njit
def results() -> tuple[int]:
    seed = np.full(1, 42)
    tracks, mix = np.empty((TRACKS, SAMPLES), np.int32), np.empty(SAMPLES, np.float32)
    for track in range(TRACKS):
        for i in range(SAMPLES):
            tracks[track, i] = random(seed, 2 * LIMIT) - LIMIT
    total = 0
    for _ in range(MIXES):
        mix[:] = 0
        for track in range(TRACKS):
            add_track(mix, tracks[track], np.float32(random(seed, 256) / 256))
        total += loudness(mix)
    return (total,)
