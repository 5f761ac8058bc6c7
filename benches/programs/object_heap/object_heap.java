final class Main {
    static final int TIMERS = 20000;
    static final int FIRINGS = 2000000;

    static long seed = 42;

    static int random(int bound) {
        seed = seed * 48271 % 2147483647;
        return (int) (seed % bound);
    }

    record Timer(int due, int owner) {
        boolean precedes(Timer other) { return due < other.due || (due == other.due && owner < other.owner); }
    }

    static final Timer[] timers = new Timer[TIMERS];
    static int count;

    static void add(Timer timer) {
        int at = count++;
        while (at > 0) {
            int parent = (at - 1) >> 1;
            if (!timer.precedes(timers[parent])) break;
            timers[at] = timers[parent];
            at = parent;
        }
        timers[at] = timer;
    }

    static Timer take() {
        Timer first = timers[0], last = timers[--count];
        int at = 0;
        while (2 * at + 1 < count) {
            int child = 2 * at + 1;
            if (child + 1 < count && timers[child + 1].precedes(timers[child])) child++;
            if (!timers[child].precedes(last)) break;
            timers[at] = timers[child];
            at = child;
        }
        timers[at] = last;
        return first;
    }

    public static void main(String[] arguments) {
        for (int owner = 0; owner < TIMERS; owner++) add(new Timer(random(100000), owner));
        long checksum = 0;
        for (int firing = 0; firing < FIRINGS; firing++) {
            Timer timer = take();
            checksum += timer.owner * (firing & 15);
            add(new Timer(timer.due + 1 + random(100000), timer.owner));
        }
        System.out.println(checksum);
    }
}
