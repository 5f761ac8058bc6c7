#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 400, TOWNS = WIDTH * WIDTH, SEARCHES = 3, UNREACHED = 1000000000 };

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

typedef struct Town Town;

typedef struct {
    Town *to;
    long length;
} Road;

struct Town {
    Road roads[4];
    long road_count, distance;
};

typedef struct {
    Town *town;
    long distance;
} Visit;

typedef struct {
    Visit *visits;
    long count, capacity;
} Queue;

static void add(Queue *queue, Visit visit) {
    if (queue->count == queue->capacity) {
        queue->capacity = queue->capacity ? 2 * queue->capacity : 8;
        queue->visits = realloc(queue->visits, queue->capacity * sizeof visit);
    }
    Visit *visits = queue->visits;
    long at = queue->count++;
    while (at > 0) {
        long parent = (at - 1) / 2;
        if (visits[parent].distance <= visit.distance) break;
        visits[at] = visits[parent];
        at = parent;
    }
    visits[at] = visit;
}

static Visit take(Queue *queue) {
    Visit *visits = queue->visits;
    long count = --queue->count, at = 0;
    Visit nearest = visits[0], last = visits[count];
    while (2 * at + 1 < count) {
        long child = 2 * at + 1;
        if (child + 1 < count && visits[child + 1].distance < visits[child].distance) child++;
        if (last.distance <= visits[child].distance) break;
        visits[at] = visits[child];
        at = child;
    }
    visits[at] = last;
    return nearest;
}

static void add_road(Town *from, Road road) { from->roads[from->road_count++] = road; }

static void connect(Town *a, Town *b) {
    long length = 1 + random_below(100);
    add_road(a, (Road){b, length});
    add_road(b, (Road){a, length});
}

static Town *road_map(void) {
    Town *towns = calloc(TOWNS, sizeof *towns);
    for (long i = 0; i < TOWNS; i++) {
        if (i % WIDTH > 0) connect(&towns[i], &towns[i - 1]);
        if (i >= WIDTH) connect(&towns[i], &towns[i - WIDTH]);
    }
    return towns;
}

static long total_distance(Town *towns, Town *start) {
    for (long i = 0; i < TOWNS; i++) towns[i].distance = UNREACHED;
    start->distance = 0;
    Queue queue = {0};
    add(&queue, (Visit){start, 0});
    long total = 0;
    while (queue.count > 0) {
        Visit visit = take(&queue);
        if (visit.distance > visit.town->distance) continue;
        total += visit.distance;
        for (long i = 0; i < visit.town->road_count; i++) {
            Road road = visit.town->roads[i];
            long distance = visit.distance + road.length;
            if (distance < road.to->distance) {
                road.to->distance = distance;
                add(&queue, (Visit){road.to, distance});
            }
        }
    }
    free(queue.visits);
    return total;
}

int main(void) {
    Town *towns = road_map();
    for (int search = 0; search < SEARCHES; search++) {
        printf("%ld\n", total_distance(towns, &towns[random_below(TOWNS)]));
    }
}
