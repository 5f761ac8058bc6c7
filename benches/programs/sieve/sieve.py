import numpy as np
from numba import njit
from numpy.typing import NDArray

Flags = NDArray[np.bool_]

ROUNDS = 160
STRIDE = 10000


@njit
def count_primes(is_prime: Flags, limit: int) -> int:
    is_prime[2 : limit + 1] = True
    n = 2
    while n * n <= limit:
        if is_prime[n]:
            is_prime[n * n : limit + 1 : n] = False
        n += 1
    candidates = is_prime[2 : limit + 1]
    count = 0
    for i in range(len(candidates)):
        count += candidates[i]
    return count


@njit
def results() -> tuple[int]:
    flags = np.zeros(ROUNDS * STRIDE + 1, np.bool_)
    total = 0
    for limit in range(STRIDE, ROUNDS * STRIDE + 1, STRIDE):
        total += count_primes(flags, limit)
    return (total,)
