#include <math.h>
#include <stdio.h>

enum { PLANETS = 6, STEPS = 1600000 };
static const double TIME_STEP = 0.002;

typedef struct {
    double x, y, z, vx, vy, vz, mass;
} Body;

static void solar_system(Body *bodies) {
    bodies[0] = (Body){.mass = 1.0};
    for (int n = 1; n <= PLANETS; n++) {
        double radius = n * n, speed = sqrt(1.0 / radius);
        bodies[n] = (Body){.x = radius, .z = 0.01 * radius, .vy = speed, .vz = 0.02 * speed, .mass = 0.0001 * n};
    }
}

static void advance(Body *bodies, int count, double dt) {
    for (int i = 0; i < count; i++) {
        Body *a = &bodies[i];
        for (int j = i + 1; j < count; j++) {
            Body *b = &bodies[j];
            double dx = b->x - a->x, dy = b->y - a->y, dz = b->z - a->z;
            double squared = dx * dx + dy * dy + dz * dz;
            double pull = dt / (squared * sqrt(squared));
            a->vx += dx * b->mass * pull;
            a->vy += dy * b->mass * pull;
            a->vz += dz * b->mass * pull;
            b->vx -= dx * a->mass * pull;
            b->vy -= dy * a->mass * pull;
            b->vz -= dz * a->mass * pull;
        }
    }
    for (Body *body = bodies; body < bodies + count; body++) {
        body->x += body->vx * dt;
        body->y += body->vy * dt;
        body->z += body->vz * dt;
    }
}

static double energy(const Body *bodies, int count) {
    double total = 0.0;
    for (int i = 0; i < count; i++) {
        const Body *a = &bodies[i];
        total += 0.5 * a->mass * (a->vx * a->vx + a->vy * a->vy + a->vz * a->vz);
        for (int j = i + 1; j < count; j++) {
            const Body *b = &bodies[j];
            double dx = b->x - a->x, dy = b->y - a->y, dz = b->z - a->z;
            total -= a->mass * b->mass / sqrt(dx * dx + dy * dy + dz * dz);
        }
    }
    return total;
}

int main(void) {
    Body bodies[PLANETS + 1];
    solar_system(bodies);
    printf("%.6f\n", 1000 * energy(bodies, PLANETS + 1));
    for (int step = 0; step < STEPS; step++) advance(bodies, PLANETS + 1, TIME_STEP);
    printf("%.6f\n", 1000 * energy(bodies, PLANETS + 1));
    printf("%.6f\n", 1000 * bodies[1].x);
}
