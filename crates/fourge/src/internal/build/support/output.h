// Standard output, buffered as the VM buffers it, so that a full disk stops the program at the same place.

#pragma once

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "tables.h"

static struct {
    char unwritten[64 << 10];
    size_t length;
    bool flush_each_line;
} output;

// Each of these gives zero, or the system's error.

static int write_all(const char *bytes, size_t length) {
    while (length > 0) {
        ssize_t written = write(STDOUT_FILENO, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno != EINTR) {
            // Whoever starts a program with no output at all wants none.
            return errno == EBADF ? 0 : errno;
        }
    }
    return 0;
}

static int flush_output(void) {
    size_t length = output.length;
    output.length = 0;
    return write_all(output.unwritten, length);
}

static int write_bytes(const char *bytes, size_t length) {
    if (output.length + length > sizeof output.unwritten) {
        int error = flush_output();
        if (error) return error;
        if (length > sizeof output.unwritten) return write_all(bytes, length);
    }
    memcpy(output.unwritten + output.length, bytes, length);
    output.length += length;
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
