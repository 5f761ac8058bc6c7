// The functions that are always in scope.
//
// In the library alone, `= name` in place of a body makes a function one of the engine's own operations.

export fun len(text: string): int = length
export fun len<T>(list: [T]): int = length
export fun len<K, V>(dictionary: {K: V}): int = length

export fun push<T>(list: [T], value: T) = push
export fun pop<T>(list: [T]): T = pop
export fun insert<T>(list: [T], index: int, value: T) = list_insert

export fun has<K, V>(dictionary: {K: V}, key: K): bool = has
export fun get<K, V>(dictionary: {K: V}, key: K, fallback: V): V = get
export fun keys<K, V>(dictionary: {K: V}): [K] = dict_keys
export fun values<K, V>(dictionary: {K: V}): [V] = dict_values

export fun div(a: int, b: int): int = div
export fun abs(x: int): int = abs
export fun abs(x: float): float = abs
export fun min(a: int, b: int): int = min
export fun min(a: float, b: float): float = min
export fun max(a: int, b: int): int = max
export fun max(a: float, b: float): float = max

export fun fixed(x: float, digits: int): string = fixed
export fun repr(x: float): string = repr

export fun assert(ok: bool) = assert
export fun assert(ok: bool, message: string) = assert
export fun panic(message: string) = panic
export fun exit(status: int) = exit
