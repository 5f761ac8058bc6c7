// The smaller and the larger of two numbers.

export fun int_min(a: int, b: int): int = min
export fun int_max(a: int, b: int): int = max
export fun float_min(a: float, b: float): float = min
export fun float_max(a: float, b: float): float = max
