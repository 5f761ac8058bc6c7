final class Main {
    static final int KEPT_DEPTH = 17;
    static final int NODES_PER_DEPTH = 4000000;

    record Tree(Tree left, Tree right) {
        int size() { return left == null ? 1 : 1 + left.size() + right.size(); }
    }

    static Tree grow(int depth) {
        return depth == 0 ? new Tree(null, null) : new Tree(grow(depth - 1), grow(depth - 1));
    }

    public static void main(String[] arguments) {
        Tree kept = grow(KEPT_DEPTH);
        for (int depth = 4; depth <= 16; depth += 4) {
            int trees = 0, nodes = 0;
            for (; nodes < NODES_PER_DEPTH; trees++) nodes += grow(depth).size();
            System.out.println(trees + " trees, " + nodes + " nodes");
        }
        System.out.println(kept.size());
    }
}
