// Clocks, in seconds.

export fun clock(): float = clock
export fun now(): float = now
export fun sleep(seconds: float) = sleep
