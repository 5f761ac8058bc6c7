// The smaller and the larger of two numbers.

export fun int_min(a: int, b: int): int -> min(a, b)
export fun int_max(a: int, b: int): int -> max(a, b)
export fun float_min(a: float, b: float): float -> min(a, b)
export fun float_max(a: float, b: float): float -> max(a, b)
