// Ctrl-C, answered as `fourge run` answers it: the output so far is written, and the process dies by the signal.

#pragma once

#include <signal.h>
#include <sys/time.h>

#include "output.h"

// How long the last output may wait for a reader that has stalled.
static const struct itimerval PATIENCE = {.it_value.tv_usec = 80000};

static sigset_t only(int number) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    return set;
}

static void unblock(int number) {
    sigset_t set = only(number);
    pthread_sigmask(SIG_UNBLOCK, &set, NULL);
}

// Keeps Ctrl-C for `await_ctrl_c`, in this thread and those that it starts. Gives false if the parent wants it unheard.
static bool hold_ctrl_c(void) {
    struct sigaction action;
    sigset_t ctrl_c = only(SIGINT);
    sigset_t blocked;
    if (sigaction(SIGINT, NULL, &action) != 0 || action.sa_handler == SIG_IGN) return false;
    return pthread_sigmask(SIG_BLOCK, &ctrl_c, &blocked) == 0 && !sigismember(&blocked, SIGINT);
}

static void die_by_ctrl_c(int cause) {
    (void)cause;
    unblock(SIGINT);
    raise(SIGINT);
    // The first process of a container outlives the signal.
    _exit(128 + SIGINT);
}

static void await_ctrl_c(void) {
    sigset_t ctrl_c = only(SIGINT);
    while (sigwaitinfo(&ctrl_c, NULL) != SIGINT) continue;
    signal(SIGALRM, die_by_ctrl_c);
    unblock(SIGALRM);
    setitimer(ITIMER_REAL, &PATIENCE, NULL);
    save_and_freeze_output();
    die_by_ctrl_c(SIGINT);
}
