import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

final class Main {
    static final int PIPELINES = 300;
    static final int NUMBERS = 100000;

    static IntConsumer mapping(IntUnaryOperator change, IntConsumer next) {
        return n -> next.accept(change.applyAsInt(n));
    }

    static IntConsumer keeping(IntPredicate accepts, IntConsumer next) {
        return n -> {
            if (accepts.test(n)) next.accept(n);
        };
    }

    static IntConsumer differences(IntConsumer next) {
        int[] previous = {0};
        return n -> {
            next.accept(Math.abs(n - previous[0]));
            previous[0] = n;
        };
    }

    static long run(int offset) {
        long[] total = {0};
        IntConsumer sink = n -> total[0] += n;
        sink = mapping(n -> n % 1000, sink);
        sink = differences(sink);
        sink = keeping(n -> n % 8 != 0, sink);
        sink = mapping(n -> n * 3 + offset, sink);
        for (int n = 0; n < NUMBERS; n++) sink.accept(n);
        return total[0];
    }

    public static void main(String[] arguments) {
        long total = 0;
        for (int offset = 0; offset < PIPELINES; offset++) total += run(offset);
        System.out.println(total);
    }
}
