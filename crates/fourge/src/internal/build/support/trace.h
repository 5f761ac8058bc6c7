// Collecting and folding stack traces. The folding is that of `trace.rs`, which explains it.

#pragma once

#include <stdlib.h>
#include <string.h>

#include "tables.h"

// Indexes of `PLACES`.
typedef struct {
    uint32_t *items;
    size_t length, capacity;
} Calls;

typedef struct {
    uint32_t *cycle;
    size_t cycle_length, passes;
} Run;

// Innermost first.
typedef struct {
    Run *runs;
    size_t length;
} Trace;

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

// With no memory left, the trace is only shorter.
static void push_call(Calls *calls, uint32_t place) {
    if (calls->length == calls->capacity) {
        size_t capacity = 2 * calls->capacity + 64;
        uint32_t *items = realloc(calls->items, capacity * sizeof *items);
        if (!items) return;
        calls->items = items;
        calls->capacity = capacity;
    }
    calls->items[calls->length++] = place;
}

static void keep_last_calls(Calls *calls, size_t count) {
    if (calls->length <= count) return;
    memmove(calls->items, calls->items + calls->length - count, count * sizeof *calls->items);
    calls->length = count;
}

static void reverse_calls(uint32_t *calls, size_t length) {
    for (size_t i = 0; i < length / 2; i++) {
        uint32_t call = calls[i];
        calls[i] = calls[length - 1 - i];
        calls[length - 1 - i] = call;
    }
}

static size_t run_length(Run run) {
    return run.cycle_length * run.passes;
}

static Run longest_run(uint32_t *calls, size_t length) {
    Run best = {calls, 1, 1};
    size_t covered = MIN_FOLDED_CALLS - 1, longest_cycle = least(MAX_CYCLE, length / MIN_FOLDED_PASSES);
    for (size_t cycle = 1; cycle <= longest_cycle && covered < 2 * MAX_CYCLE; cycle++) {
        size_t repeated = 0;
        while (repeated + cycle < length && calls[repeated] == calls[repeated + cycle]) repeated++;
        Run run = {calls, cycle, repeated / cycle + 1};
        if (run.passes >= MIN_FOLDED_PASSES && run_length(run) > covered) {
            best = run;
            covered = run_length(run);
        }
    }
    return best;
}

static Trace fold(Calls calls, size_t most_runs) {
    Trace trace = {NULL, 0};
    size_t capacity = 0;
    for (size_t next = 0; next < calls.length && trace.length < most_runs;) {
        if (trace.length == capacity) {
            capacity = 2 * capacity + 64;
            Run *runs = realloc(trace.runs, capacity * sizeof *runs);
            if (!runs) break;
            trace.runs = runs;
        }
        Run run = longest_run(calls.items + next, calls.length - next);
        trace.runs[trace.length++] = run;
        next += run_length(run);
    }
    return trace;
}

static Trace fold_overflow(Calls calls) {
    reverse_calls(calls.items, calls.length);
    Trace trace = fold(calls, MAX_SEARCHED);
    size_t recursion = 0;
    while (recursion < trace.length && run_length(trace.runs[recursion]) * 2 <= calls.length) recursion++;
    trace.length = recursion < trace.length ? recursion + 1 : least(trace.length, KEPT_INNER + KEPT_OUTER);
    for (size_t i = 0; i < trace.length / 2; i++) {
        Run run = trace.runs[i];
        trace.runs[i] = trace.runs[trace.length - 1 - i];
        trace.runs[trace.length - 1 - i] = run;
    }
    for (size_t i = 0; i < trace.length; i++) reverse_calls(trace.runs[i].cycle, trace.runs[i].cycle_length);
    return trace;
}
