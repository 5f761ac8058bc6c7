#include <math.h>
#include <stdio.h>

enum { BIRDS = 100, STEPS = 3600 };
static const double SIGHT = 30.0, TOP_SPEED = 2.0;

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

typedef struct {
    double x, y;
} Vector;

static Vector plus(Vector a, Vector b) { return (Vector){a.x + b.x, a.y + b.y}; }
static Vector minus(Vector a, Vector b) { return (Vector){a.x - b.x, a.y - b.y}; }
static Vector times(Vector a, double factor) { return (Vector){a.x * factor, a.y * factor}; }
static double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y; }
static double length(Vector a) { return sqrt(dot(a, a)); }

static Vector limited(Vector a, double most) {
    double size = length(a);
    return size <= most ? a : times(a, most / size);
}

typedef struct {
    Vector position, velocity;
} Bird;

static void steer(Bird *bird, const Bird *flock) {
    Vector force = times(bird->position, -0.001);
    for (const Bird *other = flock; other < flock + BIRDS; other++) {
        if (other == bird) continue;
        Vector offset = minus(other->position, bird->position);
        double squared = dot(offset, offset);
        if (squared < SIGHT * SIGHT) {
            Vector gather = times(offset, 0.0005);
            Vector align = times(minus(other->velocity, bird->velocity), 0.002);
            Vector avoid = times(offset, 0.4 / (squared + 0.01));
            force = minus(plus(plus(force, gather), align), avoid);
        }
    }
    bird->velocity = limited(plus(bird->velocity, force), TOP_SPEED);
}

static void fly(Bird *bird) { bird->position = plus(bird->position, bird->velocity); }

static Vector random_vector(double reach) {
    double x = random_below(2001) / 1000.0 - 1.0;
    double y = random_below(2001) / 1000.0 - 1.0;
    return times((Vector){x, y}, reach);
}

int main(void) {
    Bird flock[BIRDS];
    for (int i = 0; i < BIRDS; i++) {
        flock[i].position = random_vector(100.0);
        flock[i].velocity = random_vector(1.0);
    }
    for (int step = 0; step < STEPS; step++) {
        for (int i = 0; i < BIRDS; i++) steer(&flock[i], flock);
        for (int i = 0; i < BIRDS; i++) fly(&flock[i]);
    }
    double spread = 0.0;
    for (int i = 0; i < BIRDS; i++) spread += length(flock[i].position);
    printf("%.6f\n", spread);
}
