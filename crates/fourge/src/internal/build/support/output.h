// Standard output, buffered as the VM buffers it, so that a full disk stops the program at the same place.

#pragma once

#include <errno.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "tables.h"

// The main thread writes the buffer out after Ctrl-C, while the program may be adding to it. Adding takes no lock: it
// copies bytes in beyond the length, and then publishes the new length. Writing and emptying take the lock.
static struct {
    char unwritten[64 << 10];
    atomic_size_t length;
    bool flush_each_line;
} output;
static pthread_mutex_t output_lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_int output_descriptor = STDOUT_FILENO;

// Each of these gives zero, or the system's error.

static int write_all(const char *bytes, size_t length) {
    while (length > 0) {
        ssize_t written = write(output_descriptor, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = output_descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            // Whoever starts a program with no output at all wants none.
            return errno == EBADF ? 0 : errno;
        }
    }
    return 0;
}

// Empties the buffer, and then writes these bytes.
static int write_through(const char *bytes, size_t length) {
    pthread_mutex_lock(&output_lock);
    int error = write_all(output.unwritten, output.length);
    output.length = 0;
    if (!error) error = write_all(bytes, length);
    pthread_mutex_unlock(&output_lock);
    return error;
}

static int flush_output(void) {
    return write_through(NULL, 0);
}

// For a process that is about to end: writes out what there is, and blocks all later writing for ever.
static int save_and_freeze_output(void) {
    pthread_mutex_lock(&output_lock);
    return write_all(output.unwritten, output.length);
}

static int write_bytes(const char *bytes, size_t length) {
    if (length > sizeof output.unwritten) return write_through(bytes, length);
    size_t start = atomic_load_explicit(&output.length, memory_order_relaxed);
    if (start + length > sizeof output.unwritten) {
        int error = flush_output();
        if (error) return error;
        start = 0;
    }
    memcpy(output.unwritten + start, bytes, length);
    atomic_store_explicit(&output.length, start + length, memory_order_release);
    return output.flush_each_line && memchr(bytes, '\n', length) ? flush_output() : 0;
}

static int write_word(const char *word) {
    return write_bytes(word, strlen(word));
}

static int write_int(int64_t value) {
    char digits[20], *end = digits + sizeof digits, *start = end;
    uint64_t rest = value < 0 ? -(uint64_t)value : (uint64_t)value;
    do *--start = (char)('0' + rest % 10);
    while (rest /= 10);
    if (value < 0) *--start = '-';
    return write_bytes(start, (size_t)(end - start));
}

static int write_float(double value) {
    // The largest double has 309 digits before the point.
    char digits[320];
    if (isnan(value)) return write_word("nan");
    return write_bytes(digits, (size_t)snprintf(digits, sizeof digits, "%.6f", value));
}
