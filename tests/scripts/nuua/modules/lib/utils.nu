export fun int_min(a: int, b: int): string -> "the neighbour"
