import java.util.ArrayList;
import java.util.PriorityQueue;

final class Main {
    static final int WIDTH = 400;
    static final int SEARCHES = 3;
    static final int UNREACHED = 1000000000;

    static long seed = 42;

    static int random(int bound) {
        seed = seed * 48271 % 2147483647;
        return (int) (seed % bound);
    }

    static final class Town {
        final ArrayList<Road> roads = new ArrayList<>(4);
        int distance;
    }

    record Road(Town to, int length) {}

    record Visit(Town town, int distance) implements Comparable<Visit> {
        @Override
        public int compareTo(Visit other) { return distance - other.distance; }
    }

    static void connect(Town a, Town b) {
        int length = 1 + random(100);
        a.roads.add(new Road(b, length));
        b.roads.add(new Road(a, length));
    }

    static long totalDistance(Town[] towns, Town start) {
        for (Town town : towns) town.distance = UNREACHED;
        start.distance = 0;
        var queue = new PriorityQueue<Visit>();
        queue.add(new Visit(start, 0));
        long total = 0;
        while (!queue.isEmpty()) {
            Visit visit = queue.poll();
            if (visit.distance > visit.town.distance) continue;
            total += visit.distance;
            for (Road road : visit.town.roads) {
                int distance = visit.distance + road.length;
                if (distance < road.to.distance) {
                    road.to.distance = distance;
                    queue.add(new Visit(road.to, distance));
                }
            }
        }
        return total;
    }

    public static void main(String[] arguments) {
        Town[] towns = new Town[WIDTH * WIDTH];
        for (int i = 0; i < towns.length; i++) {
            towns[i] = new Town();
            if (i % WIDTH > 0) connect(towns[i], towns[i - 1]);
            if (i >= WIDTH) connect(towns[i], towns[i - WIDTH]);
        }
        for (int search = 0; search < SEARCHES; search++) {
            System.out.println(totalDistance(towns, towns[random(towns.length)]));
        }
    }
}
