#include <stdio.h>
#include <stdlib.h>

enum { FRAMES = 20000, PASSES = 360, LONGEST_FRAME = 29 };
enum { START = 126, ESCAPE = 125, STOP = 127 };
typedef enum { IDLE, ADDRESS, LENGTH, PAYLOAD, ESCAPED, CHECKSUM, TRAILER, SKIPPING } State;

static long seed = 42;

static long random_below(long bound) {
    seed = seed * 48271 % 2147483647;
    return seed % bound;
}

static long transmit(unsigned char *line) {
    long size = 0;
    for (int frame = 0; frame < FRAMES; frame++) {
        int length = 1 + random_below(12), sum = 0;
        line[size++] = START;
        line[size++] = random_below(16);
        line[size++] = length;
        for (int i = 0; i < length; i++) {
            int byte = random_below(140);
            sum += byte;
            if (byte >= ESCAPE) {
                line[size++] = ESCAPE;
                byte -= 64;
            }
            line[size++] = byte;
        }
        line[size++] = sum % 100;
        line[size++] = STOP;
    }
    for (int glitch = 0; glitch < FRAMES / 4; glitch++) {
        long at = random_below(size);
        line[at] = random_below(128);
    }
    return size;
}

typedef struct {
    long accepted, rejected, ignored, total;
} Receiver;

static void decode(Receiver *receiver, const unsigned char *line, long size, int own_address) {
    State state = IDLE;
    int remaining = 0, sum = 0;
    for (long i = 0; i < size; i++) {
        int byte = line[i];
        switch (state) {
        case IDLE:
            if (byte == START) state = ADDRESS;
            break;
        case ADDRESS:
            state = byte == own_address ? SKIPPING : LENGTH;
            break;
        case LENGTH:
            remaining = byte;
            sum = 0;
            state = byte == 0 || byte > 12 ? SKIPPING : PAYLOAD;
            break;
        case PAYLOAD:
            if (byte == ESCAPE) {
                state = ESCAPED;
            } else if (byte == START) {
                receiver->rejected++;
                state = ADDRESS;
            } else {
                sum += byte;
                if (--remaining == 0) state = CHECKSUM;
            }
            break;
        case ESCAPED:
            sum += byte + 64;
            state = --remaining == 0 ? CHECKSUM : PAYLOAD;
            break;
        case CHECKSUM:
            if (byte == sum % 100) {
                state = TRAILER;
            } else {
                receiver->rejected++;
                state = IDLE;
            }
            break;
        case TRAILER:
            if (byte == STOP) {
                receiver->accepted++;
                receiver->total += sum;
            } else {
                receiver->rejected++;
            }
            state = IDLE;
            break;
        case SKIPPING:
            if (byte == STOP) {
                receiver->ignored++;
                state = IDLE;
            }
            break;
        }
    }
}

int main(void) {
    unsigned char *line = malloc(FRAMES * LONGEST_FRAME);
    long size = transmit(line);
    Receiver receiver = {0};
    for (int pass = 0; pass < PASSES; pass++) decode(&receiver, line, size, pass % 16);
    printf("%ld\n%ld\n%ld\n%ld\n", receiver.accepted, receiver.rejected, receiver.ignored, receiver.total);
    free(line);
}
