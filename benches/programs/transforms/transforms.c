#include <stdio.h>

enum { JOINTS = 24, POSES = 300000 };

static void set_joint(double *joint, int axis, double t) {
    for (int i = 0; i < 16; i++) joint[i] = 0.0;
    for (int i = 0; i < 4; i++) joint[i * 5] = 1.0;
    int other = (axis + 1) % 3;
    double cosine = (1.0 - t * t) / (1.0 + t * t), sine = 2.0 * t / (1.0 + t * t);
    joint[axis * 5] = joint[other * 5] = cosine;
    joint[axis * 4 + other] = -sine;
    joint[other * 4 + axis] = sine;
    joint[axis * 4 + 3] = 1.0;
}

static void multiply(double *restrict product, const double *a, const double *b) {
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            double total = 0.0;
            for (int k = 0; k < 4; k++) total += a[row * 4 + k] * b[k * 4 + column];
            product[row * 4 + column] = total;
        }
    }
}

int main(void) {
    static double joints[JOINTS][16], matrices[2][16];
    for (int i = 0; i < JOINTS; i++) set_joint(joints[i], i % 3, i / 50.0);
    double *hand = matrices[0], *spare = matrices[1], reach = 0.0;
    for (int pose = 0; pose < POSES; pose++) {
        set_joint(hand, pose % 3, (double)pose / POSES);
        for (int i = 0; i < JOINTS; i++) {
            multiply(spare, hand, joints[i]);
            double *held = hand;
            hand = spare;
            spare = held;
        }
        reach += hand[3] + hand[7] + hand[11];
    }
    printf("%.6f\n", reach);
}
