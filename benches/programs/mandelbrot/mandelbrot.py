from numba import njit

SIZE = 1500
LIMIT = 200


@njit
def escape_time(real: float, imaginary: float) -> int:
    x = y = 0.0
    for step in range(LIMIT):
        if x * x + y * y > 4.0:
            return step
        x, y = x * x - y * y + real, 2.0 * x * y + imaginary
    return LIMIT


@njit
def results() -> tuple[int, int]:
    inside = total = 0
    for row in range(SIZE):
        for column in range(SIZE):
            steps = escape_time(column / SIZE * 2.5 - 2.0, row / SIZE * 2.5 - 1.25)
            inside += steps == LIMIT
            total += steps
    return inside, total
