#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 90000, LENGTH = 200 };

// A function pointer beside the variables that it captured.
typedef struct Closure {
    long (*call)(struct Closure *self, long n);
    long value;
    struct Closure *first, *second;
} Closure;

static Closure *new_closure(Closure contents) {
    Closure *closure = malloc(sizeof *closure);
    *closure = contents;
    return closure;
}

static void free_closure(Closure *closure) {
    if (!closure) return;
    free_closure(closure->first);
    free_closure(closure->second);
    free(closure);
}

static long add(Closure *self, long n) { return n + self->value; }
static long scale(Closure *self, long n) { return n * self->value % 10007; }
static long chain(Closure *self, long n) { return self->second->call(self->second, self->first->call(self->first, n)); }
static long accumulate(Closure *self, long n) { return self->value += n; }
static long leaves_remainder(Closure *self, long n) { return n % self->value != 0; }
static long sum(long total, long n) { return total + n; }

static Closure *adder(long amount) { return new_closure((Closure){.call = add, .value = amount}); }
static Closure *scaler(long factor) { return new_closure((Closure){.call = scale, .value = factor}); }
static Closure *accumulator(void) { return new_closure((Closure){.call = accumulate}); }

static Closure *compose(Closure *first, Closure *second) {
    return new_closure((Closure){.call = chain, .first = first, .second = second});
}

typedef struct {
    long *items;
    long length;
} List;

static List map(List list, Closure *f) {
    List result = {malloc(list.length * sizeof(long)), list.length};
    for (long i = 0; i < list.length; i++) result.items[i] = f->call(f, list.items[i]);
    return result;
}

static List filter(List list, Closure *accepts) {
    List result = {malloc(list.length * sizeof(long)), 0};
    for (long i = 0; i < list.length; i++) {
        if (accepts->call(accepts, list.items[i])) result.items[result.length++] = list.items[i];
    }
    return result;
}

static long fold(List list, long so_far, long (*f)(long, long)) {
    for (long i = 0; i < list.length; i++) so_far = f(so_far, list.items[i]);
    return so_far;
}

int main(void) {
    long numbers[LENGTH], checksum = 0;
    for (long i = 0; i < LENGTH; i++) numbers[i] = i + 1;
    for (long round = 0; round < ROUNDS; round++) {
        Closure *scramble = compose(adder(round % 1000), scaler(round % 89 + 2));
        Closure *running_total = accumulator();
        List scrambled = map((List){numbers, LENGTH}, scramble);
        List kept = filter(scrambled, &(Closure){.call = leaves_remainder, .value = round % 3 + 2});
        List running = map(kept, running_total);
        checksum += fold(running, 0, sum) % 1000003;
        free(scrambled.items);
        free(kept.items);
        free(running.items);
        free_closure(scramble);
        free_closure(running_total);
    }
    printf("%ld\n", checksum);
}
