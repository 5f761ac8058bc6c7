// The report of a run-time error, put together from text that `fourge build` has rendered.

#pragma once

#include <inttypes.h>
#include <stdio.h>

#include "output.h"
#include "trace.h"

typedef struct {
    char text[TEMPLATE_OPERANDS][128];
} Operands;

static Operands numbers(int64_t first, int64_t second) {
    Operands operands;
    snprintf(operands.text[FIRST], sizeof operands.text[0], "%" PRId64, first);
    snprintf(operands.text[SECOND], sizeof operands.text[0], "%" PRId64, second);
    snprintf(operands.text[BEFORE_SECOND], sizeof operands.text[0], "%" PRIu64, (uint64_t)second - 1);
    return operands;
}

static void say(Text text) {
    write_bytes(TEXT + text.start, text.length);
}

static void say_with(Text template, Operands operands) {
    for (uint32_t i = 0; i < template.length; i++) {
        unsigned char byte = (unsigned char)TEXT[template.start + i];
        if (byte < TEMPLATE_OPERANDS) {
            write_word(operands.text[byte]);
        } else {
            write_bytes(TEXT + template.start + i, 1);
        }
    }
}

static void say_runs(const Run *runs, size_t count, bool counted) {
    for (const Run *run = runs; run < runs + count; run++) {
        for (size_t i = 0; i < run->cycle_length; i++) say(PLACES[run->cycle[i]].call);
        if (run->passes == 1) continue;
        Text note = (run->cycle_length == 1 ? CALL_REPEATS : CYCLE_REPEATS)[counted];
        say_with(note, numbers((int64_t)run->cycle_length, (int64_t)run->passes - 1));
    }
}

static void say_trace(Trace trace, bool counted) {
    if (trace.length == 0) return;
    size_t inner = least(trace.length, KEPT_INNER), hidden_calls = 0;
    size_t outer = trace.length - inner > 2 * KEPT_OUTER ? trace.length - KEPT_OUTER : inner;
    for (size_t i = inner; i < outer; i++) hidden_calls += run_length(trace.runs[i]);
    say(TRACE_HEADING);
    say_runs(trace.runs, inner, counted);
    if (hidden_calls > 0) say_with(CALLS_HIDDEN[counted], numbers((int64_t)hidden_calls, 0));
    say_runs(trace.runs + outer, trace.length - outer, counted);
}

// The first place that is the user's, or else the first of all. Those in the trace come before the others.
static const Place *blame(Trace trace, Calls all) {
    for (size_t i = 0; i < trace.length; i++) {
        for (size_t j = 0; j < trace.runs[i].cycle_length; j++) {
            if (PLACES[trace.runs[i].cycle[j]].is_users) return &PLACES[trace.runs[i].cycle[j]];
        }
    }
    for (size_t i = 0; i < all.length; i++) {
        if (PLACES[all.items[i]].is_users) return &PLACES[all.items[i]];
    }
    return &PLACES[trace.length > 0 ? trace.runs[0].cycle[0] : all.length > 0 ? all.items[0] : 0];
}

// Takes over the buffer of standard output, which has been flushed.
static void report(uint32_t fault, Operands operands, Calls calls) {
    bool overflowed = fault == STACK_OVERFLOW;
    if (overflowed) keep_last_calls(&calls, OVERFLOW_CALLS);
    Calls written = {NULL, 0, 0};
    for (size_t i = 0; i < calls.length; i++) {
        if (PLACES[calls.items[i]].is_written) push_call(&written, calls.items[i]);
    }
    Trace trace = overflowed ? fold_overflow(written) : fold(written, SIZE_MAX);
    const Place *place = blame(trace, calls);

    output_descriptor = STDERR_FILENO;
    say_with(FAULTS[fault].title, operands);
    say(place->position);
    say(place->code);
    say(place->carets);
    if (FAULTS[fault].hint.length > 0) {
        say(place->before_hint);
        say_with(FAULTS[fault].hint, operands);
    }
    say_trace(trace, !overflowed);
    flush_output();
}
