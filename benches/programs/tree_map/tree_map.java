final class Main {
    static final int KEYS = 30000;
    static final int ROUNDS = 20;

    static long seed = 42;

    static int random(int bound) {
        seed = seed * 48271 % 2147483647;
        return (int) (seed % bound);
    }

    static final class Node {
        final int key;
        int count = 1;
        Node left, right;

        Node(int key) { this.key = key; }
    }

    static Node add(Node node, int key) {
        if (node == null) return new Node(key);
        if (key < node.key) node.left = add(node.left, key);
        else if (key > node.key) node.right = add(node.right, key);
        else node.count++;
        return node;
    }

    static int countOf(Node node, int key) {
        while (node != null) {
            if (key == node.key) return node.count;
            node = key < node.key ? node.left : node.right;
        }
        return 0;
    }

    static int height(Node node) { return node == null ? 0 : 1 + Math.max(height(node.left), height(node.right)); }

    public static void main(String[] arguments) {
        long found = 0, heights = 0;
        for (int round = 0; round < ROUNDS; round++) {
            Node root = null;
            for (int i = 0; i < KEYS; i++) root = add(root, random(4 * KEYS));
            for (int i = 0; i < 2 * KEYS; i++) found += countOf(root, random(4 * KEYS));
            heights += height(root);
        }
        System.out.println(found);
        System.out.println(heights);
    }
}
