// Usage: restrict code|files PROGRAM [ARGUMENT]...
// Runs a program that may not generate code, or that has no privilege over files even if it is root's.

#include <linux/capability.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

// Older headers lack these, which came with Linux 6.3.
enum { SET_MDWE = 65, MDWE_REFUSE_EXEC_GAIN = 1 };
enum { UNSUPPORTED = 77 };

int main(int count, char **words) {
    if (count < 3) return 2;
    if (strcmp(words[1], "code") == 0) {
        if (prctl(SET_MDWE, (long)MDWE_REFUSE_EXEC_GAIN, 0L, 0L, 0L) != 0) return UNSUPPORTED;
    } else if (geteuid() == 0) {
        const long privileges[] = {CAP_CHOWN, CAP_DAC_OVERRIDE, CAP_DAC_READ_SEARCH, CAP_FOWNER};
        for (size_t i = 0; i < sizeof privileges / sizeof *privileges; i++) {
            if (prctl(PR_CAPBSET_DROP, privileges[i], 0L, 0L, 0L) != 0) return UNSUPPORTED;
        }
    }
    execvp(words[2], words + 2);
    return 127;
}
