import java.util.Arrays;

final class Main {
    static final int DEPTH = 7;
    static final int TREES = 250;

    static long seed = 42;

    static int random(int bound) {
        seed = seed * 48271 % 2147483647;
        return (int) (seed % bound);
    }

    record Node(Node[] children, int[] counts) {}

    static Node grow(int depth) {
        if (depth == 0) {
            int[] counts = new int[1 + random(10)];
            Arrays.fill(counts, counts.length);
            return new Node(null, counts);
        }
        Node[] children = new Node[4];
        for (int i = 0; i < 4; i++) children[i] = grow(depth - 1);
        return new Node(children, null);
    }

    static long weigh(Node node) {
        long total = 0;
        if (node.children != null) for (Node child : node.children) total += weigh(child);
        if (node.counts != null) for (int count : node.counts) total += count;
        return total;
    }

    public static void main(String[] arguments) {
        long total = 0;
        for (int tree = 0; tree < TREES; tree++) total += weigh(grow(DEPTH));
        System.out.println(total);
    }
}
