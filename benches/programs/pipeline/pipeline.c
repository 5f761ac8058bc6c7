#include <stdio.h>
#include <stdlib.h>

enum { PIPELINES = 300, NUMBERS = 100000 };

// A function pointer beside the variables that it captured.
typedef struct Stage {
    void (*accept)(struct Stage *self, long n);
    long (*function)(long captured, long n);
    long value;
    struct Stage *next;
} Stage;

static void pass_on(Stage *self, long n) { self->next->accept(self->next, n); }
static void mapping(Stage *self, long n) { pass_on(self, self->function(self->value, n)); }
static void summing(Stage *self, long n) { self->value += n; }

static void keeping(Stage *self, long n) {
    if (self->function(self->value, n)) pass_on(self, n);
}

static void differences(Stage *self, long n) {
    pass_on(self, labs(n - self->value));
    self->value = n;
}

static long last_digits(long, long n) { return n % 1000; }
static long is_unaligned(long, long n) { return n % 8 != 0; }
static long stretch(long offset, long n) { return n * 3 + offset; }

static long run(long offset) {
    Stage total = {.accept = summing};
    Stage *sink = &(Stage){mapping, last_digits, 0, &total};
    sink = &(Stage){differences, NULL, 0, sink};
    sink = &(Stage){keeping, is_unaligned, 0, sink};
    sink = &(Stage){mapping, stretch, offset, sink};
    for (long n = 0; n < NUMBERS; n++) sink->accept(sink, n);
    return total.value;
}

int main(void) {
    long total = 0;
    for (long offset = 0; offset < PIPELINES; offset++) total += run(offset);
    printf("%ld\n", total);
}
