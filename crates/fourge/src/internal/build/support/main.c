// What a built program has in place of the VM: its memory, its native functions, and its start and end.

#define _GNU_SOURCE

#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>

#include "interrupt.h"
#include "output.h"
#include "report.h"

// These are address space only: a page costs memory once it is touched.
static const size_t STACK_SIZE = 256 << 20, STORAGE_SIZE = 1 << 30, LEAST_STORAGE_SIZE = 2 << 20;
// What is left of the stack when a call overflows it.
static const size_t STACK_RESERVE = 16 << 20;
// From this size on, a global gains from huge pages.
static const size_t HUGE_GLOBAL = 4 << 20;

enum { STATUS_RUNTIME_ERROR = 70 };

// Words, which the `_OFFSET` constants place in bytes.
uint64_t fourge_runtime[RUNTIME_WORDS];
uint64_t fourge_globals[GLOBAL_COUNT + 1];
int64_t fourge_entry(uint64_t closure);

static struct {
    uint32_t fault;
    Operands operands;
    Calls calls;
} failure;

static uint64_t *runtime_word(size_t offset) {
    return &fourge_runtime[offset / sizeof(uint64_t)];
}

static double to_float(uint64_t bits) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static uint64_t to_bits(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

// If there already is a fault, that one is kept.
static void fail(uint32_t fault, Operands operands) {
    ((char *)fourge_runtime)[FAILED_OFFSET] = true;
    if (failure.fault != NO_FAULT) return;
    failure.fault = fault;
    failure.operands = operands;
}

static void fail_with_error(uint32_t fault, int error) {
    Operands operands = numbers(0, 0);
    snprintf(operands.text[FIRST], sizeof operands.text[0], "%s (os error %d)", strerror(error), error);
    fail(fault, operands);
}

static uint64_t check_output(int error) {
    if (error) fail_with_error(error == EPIPE ? OUTPUT_CLOSED : CANNOT_WRITE, error);
    return 0;
}

static int write_value(uint64_t value, uint64_t type) {
    switch (type) {
    case TYPE_BOOL: return write_word(value ? "true" : "false");
    case TYPE_INT: return write_int((int64_t)value);
    case TYPE_FLOAT: return write_float(to_float(value));
    case TYPE_STRING: return write_bytes(TEXT + STRINGS[value].start, STRINGS[value].length);
    default: return 0;
    }
}

uint64_t fourge_show(void *runtime, uint64_t value, uint64_t type) {
    (void)runtime;
    return check_output(write_value(value, type));
}

uint64_t fourge_print(void *runtime, uint64_t value, uint64_t type) {
    (void)runtime;
    int error = write_value(value, type);
    return check_output(error ? error : write_word("\n"));
}

uint64_t fourge_copy_data(void *runtime, uint64_t address, uint64_t type, uint64_t string) {
    (void)runtime, (void)type;
    const char *letters = TEXT + STRINGS[string].start;
    for (size_t offset = 0; offset < STRINGS[string].length / 2; offset++)
        ((unsigned char *)address)[offset] = (letters[2 * offset] - 'a') << 4 | (letters[2 * offset + 1] - 'a');
    return 0;
}

uint64_t fourge_unary(void *runtime, uint64_t op, uint64_t a) {
    (void)runtime;
    switch (op) {
#define CASE(number, function) case number: return to_bits(function(to_float(a)));
        UNARY_OPERATORS(CASE)
#undef CASE
    }
    abort();
}

uint64_t fourge_binary(void *runtime, uint64_t op, uint64_t a, uint64_t b) {
    (void)runtime;
    switch (op) {
#define CASE(number, function) case number: return to_bits(function(to_float(a), to_float(b)));
        BINARY_OPERATORS(CASE)
#undef CASE
    }
    abort();
}

// Each frame calls this on its way out of a failure, innermost first.
uint64_t fourge_unwind(void *runtime, uint64_t index) {
    (void)runtime;
    Site site = SITES[index];
    if (site.fault != NO_FAULT) {
        const uint64_t *scratch = runtime_word(SCRATCH_OFFSET);
        bool is_empty_array = site.fault == ARRAY_INDEX && scratch[1] == 0;
        fail(is_empty_array ? EMPTY_ARRAY_INDEX : site.fault, numbers((int64_t)scratch[0], (int64_t)scratch[1]));
    }
    for (uint32_t i = 0; i < site.call_count; i++) push_call(&failure.calls, SITE_CALLS[site.first_call + i]);
    if (failure.fault == STACK_OVERFLOW && failure.calls.length > 2 * OVERFLOW_CALLS) {
        keep_last_calls(&failure.calls, OVERFLOW_CALLS);
    }
    return 0;
}

static char *map_zeros(size_t size) {
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

static bool map_globals(void) {
    for (size_t i = 0; i < GLOBAL_COUNT + 1; i++) {
        if (GLOBAL_SIZES[i] == 0) continue;
        char *start = map_zeros(GLOBAL_SIZES[i]);
        if (!start) return false;
#ifdef MADV_HUGEPAGE
        if (GLOBAL_SIZES[i] >= HUGE_GLOBAL) madvise(start, GLOBAL_SIZES[i], MADV_HUGEPAGE);
#endif
        fourge_globals[i] = (uintptr_t)start;
    }
    return true;
}

// The stack that frames' arrays and structs are on. It is smaller if address space is short.
static void map_storage(void) {
    for (size_t size = STORAGE_SIZE; size >= LEAST_STORAGE_SIZE; size /= 2) {
        char *start = map_zeros(size);
        if (!start) continue;
        *runtime_word(STORAGE_TOP_OFFSET) = (uintptr_t)start;
        *runtime_word(STORAGE_LIMIT_OFFSET) = (uintptr_t)start + size;
        return;
    }
}

// Sees to the output and the fault that the program has left. Gives the exit status.
static int finish(int64_t status) {
    check_output(flush_output());
    if (failure.fault == NO_FAULT) return (uint8_t)status;
    // The reader has seen all that it wanted, as `head` does.
    if (failure.fault == OUTPUT_CLOSED) return 0;
    report(failure.fault, failure.operands, failure.calls);
    return STATUS_RUNTIME_ERROR;
}

static void *run_and_exit(void *unused) {
    (void)unused;
    exit(finish(fourge_entry(0)));
}

// A thread is the portable way to get a stack of one's own choosing. Gives zero, or the system's error.
static int start(pthread_t *thread) {
    char *stack = map_zeros(STACK_SIZE);
    if (!stack || !map_globals()) return errno;
    map_storage();
    *runtime_word(STACK_LIMIT_OFFSET) = (uintptr_t)stack + STACK_RESERVE;
    pthread_attr_t attributes;
    int error = pthread_attr_init(&attributes);
    if (!error) error = pthread_attr_setstack(&attributes, stack, STACK_SIZE);
    return error ? error : pthread_create(thread, &attributes, run_and_exit, NULL);
}

int main(void) {
    // A write to a closed pipe, or beyond `ulimit -f`, then fails like any other.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    output.flush_each_line = isatty(STDOUT_FILENO);
    bool hears_ctrl_c = hold_ctrl_c();
    pthread_t thread;
    int error = start(&thread);
    if (error) {
        fail_with_error(CANNOT_START, error);
        return finish(0);
    }
    if (hears_ctrl_c) await_ctrl_c();
    return pthread_join(thread, NULL);
}
