// What is particular to one program. `tables.rs` writes the values, as `program.h`.
//
// The tables hold indexes rather than pointers, so that the loader has nothing to relocate.

#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A part of `TEXT`. In a template, a byte below `TEMPLATE_OPERANDS` stands for the operand with that index.
typedef struct {
    uint32_t start, length;
} Text;

typedef struct {
    Text title, hint; // Templates.
} Fault;

// A position in the source, with all that a report can say of it. The first is no position at all.
typedef struct {
    Text call;                   // Its line in a stack trace.
    Text position, code, carets; // What follows the title.
    Text before_hint;
    bool is_written; // Rather than made up by the front end.
    bool is_users;   // Rather than the library's.
} Place;

// Where the code gives up: the fault that it raises, if any, and the part of `SITE_CALLS` that its frame stands for.
typedef struct {
    uint32_t fault, first_call, call_count;
} Site;

#include "program.h"
