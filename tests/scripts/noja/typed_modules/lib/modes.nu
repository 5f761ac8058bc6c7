export fun speed(gear: int): int -> gear
export fun hurry() => speed = fun (gear: int): int -> 10 * gear
export fun horn(): string -> "beep"
