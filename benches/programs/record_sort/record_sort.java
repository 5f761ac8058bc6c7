import java.util.Arrays;

final class Main {
    static final int ORDERS = 50000;
    static final int ROUNDS = 25;

    static long seed = 42;

    static int random(int bound) {
        seed = seed * 48271 % 2147483647;
        return (int) (seed % bound);
    }

    record Order(int day, int price, int id) {
        boolean precedes(Order other) { return day != other.day ? day < other.day : price < other.price; }
    }

    static Order[] sorted(Order[] orders) {
        if (orders.length < 2) return orders;
        int middle = orders.length / 2;
        Order[] left = sorted(Arrays.copyOfRange(orders, 0, middle));
        Order[] right = sorted(Arrays.copyOfRange(orders, middle, orders.length));
        Order[] merged = new Order[orders.length];
        for (int at = 0, i = 0, j = 0; at < merged.length; at++) {
            if (i == left.length || (j < right.length && right[j].precedes(left[i]))) merged[at] = right[j++];
            else merged[at] = left[i++];
        }
        return merged;
    }

    public static void main(String[] arguments) {
        long checksum = 0;
        for (int round = 0; round < ROUNDS; round++) {
            Order[] orders = new Order[ORDERS];
            for (int id = 0; id < ORDERS; id++) orders[id] = new Order(random(365), random(10000), id);
            Order[] ranked = sorted(orders);
            for (int rank = 0; rank < ORDERS; rank++) checksum += ranked[rank].id * (rank % 100);
        }
        System.out.println(checksum);
    }
}
