extern "libc.so.6" fun memcpy(target: [float], source: [int], size: int): int

export fun with_bits(bits: [int]): [float] {
    floats := [0.0] * len(bits)
    memcpy(floats, bits, 8 * len(bits))
    return floats
}

export fun with_bits(bits: int): float -> with_bits([bits])[0]
