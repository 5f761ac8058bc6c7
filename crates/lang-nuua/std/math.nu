// Mathematical constants and functions. Angles are in radians.

export PI: float = 3.141592653589793
export E: float = 2.718281828459045
export INF: float = 1.0 / 0.0

export fun sqrt(x: float): float = sqrt
export fun exp(x: float): float = exp
export fun log(x: float): float = log
export fun log2(x: float): float = log2
export fun log10(x: float): float = log10
export fun sin(x: float): float = sin
export fun cos(x: float): float = cos
export fun tan(x: float): float = tan
export fun asin(x: float): float = asin
export fun acos(x: float): float = acos
export fun atan(x: float): float = atan
export fun floor(x: float): float = floor
export fun ceil(x: float): float = ceil
export fun round(x: float): float = round
export fun pow(base: float, exponent: float): float = pow
export fun atan2(y: float, x: float): float = atan2
export fun hypot(x: float, y: float): float = hypot

export fun is_nan(x: float): bool -> x != x

export fun popcount(n: int): int = popcount

// Not negative, except that 2^63 wraps as it does in `abs`.
export fun gcd(a: int, b: int): int {
    while b != 0 {
        rest := a % b
        a = b
        b = rest
    }
    return abs(a)
}
