export fun square(n: int): int -> n * n

export fun cube(n: int): int -> n * square(n)

export fun nth(items: [int], index: int): int -> items[index]
