// The field, the length and the data pointer leave the loop. The null check becomes a guard before it.
class Gain { factor: float }

fun f(samples: [float], gain: Gain) {
    for i in 0..len(samples) => samples[i] *= gain.factor
}

fun main() => f([1.0], Gain{factor: 2.0})
