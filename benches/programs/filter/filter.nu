// A signal through filters of 32 taps, a tap at a time, and then a limiter: shifted reads, a fill, `min` and `max`.

SAMPLES := 4000
TAPS := 32
FILTERS := 8000

seed := 42

fun random(bound: int): int {
    seed = seed * 48_271 % 2_147_483_647
    return seed % bound
}

fun convolve(output: [float], signal: [float], taps: [float]) {
    for i in 0..len(output) => output[i] = 0.0
    for weight, delay in taps {
        for i in 0..len(output) => output[i] += weight * signal[i + delay]
    }
    for i in 0..len(output) => output[i] = max(-1.0, min(1.0, output[i]))
}

fun main() {
    signal: [float]
    for i in 0..SAMPLES + TAPS => push(signal, random(2001) / 1000 - 1.0)
    taps := [0.0] * TAPS
    output := [0.0] * SAMPLES
    total := 0.0
    for filter in 0..FILTERS {
        for delay in 0..TAPS => taps[delay] = random(1000) / 2000
        convolve(output, signal, taps)
        total += output[filter % SAMPLES]
    }
    print fixed(total, 6)
}
