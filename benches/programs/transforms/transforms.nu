// Chains the joints of a robot's arm by 4 × 4 matrix products: loops of a short, constant length.

JOINTS := 24
POSES := 300_000

// A turn in the plane of two axes, whose half-angle has the tangent `t`, and a step along the first.
fun set_joint(joint: [float], axis: int, t: float) {
    for i in 0..16 => joint[i] = 0.0
    for i in 0..4 => joint[i * 5] = 1.0
    other := (axis + 1) % 3
    cosine := (1.0 - t * t) / (1.0 + t * t)
    sine := 2.0 * t / (1.0 + t * t)
    joint[axis * 5] = cosine
    joint[other * 5] = cosine
    joint[axis * 4 + other] = -sine
    joint[other * 4 + axis] = sine
    joint[axis * 4 + 3] = 1.0
}

fun multiply(product: [float], a: [float], b: [float]) {
    for row in 0..4 {
        for column in 0..4 {
            total := 0.0
            for k in 0..4 => total += a[row * 4 + k] * b[k * 4 + column]
            product[row * 4 + column] = total
        }
    }
}

fun main() {
    joints: [[float]]
    for i in 0..JOINTS {
        push(joints, [0.0] * 16)
        set_joint(joints[i], i % 3, i / 50)
    }
    hand := [0.0] * 16
    spare := [0.0] * 16
    reach := 0.0
    for pose in 0..POSES {
        set_joint(hand, pose % 3, pose / POSES)
        for joint in joints {
            multiply(spare, hand, joint)
            held := hand
            hand = spare
            spare = held
        }
        reach += hand[3] + hand[7] + hand[11]
    }
    print fixed(reach, 6)
}
