import java.math.BigDecimal;
import java.math.RoundingMode;

final class Main {
    static final int BIRDS = 100;
    static final int STEPS = 3600;
    static final double SIGHT = 30;
    static final double TOP_SPEED = 2;

    static long seed = 42;

    static int random(int bound) {
        seed = seed * 48271 % 2147483647;
        return (int) (seed % bound);
    }

    record Vector(double x, double y) {
        Vector plus(Vector other) { return new Vector(x + other.x, y + other.y); }
        Vector minus(Vector other) { return new Vector(x - other.x, y - other.y); }
        Vector times(double factor) { return new Vector(x * factor, y * factor); }
        double dot(Vector other) { return x * other.x + y * other.y; }
        double length() { return Math.sqrt(dot(this)); }

        Vector limited(double most) {
            double length = length();
            return length <= most ? this : times(most / length);
        }
    }

    static final class Bird {
        Vector position = randomVector(100), velocity = randomVector(1);

        void steer(Bird[] flock) {
            // Two numbers, since HotSpot allocates an object that is carried round a loop.
            double forceX = position.x * -0.001, forceY = position.y * -0.001;
            for (Bird other : flock) {
                if (other == this) continue;
                Vector offset = other.position.minus(position);
                double squared = offset.dot(offset);
                if (squared < SIGHT * SIGHT) {
                    Vector gather = offset.times(0.0005);
                    Vector align = other.velocity.minus(velocity).times(0.002);
                    Vector avoid = offset.times(0.4 / (squared + 0.01));
                    forceX = forceX + gather.x + align.x - avoid.x;
                    forceY = forceY + gather.y + align.y - avoid.y;
                }
            }
            velocity = velocity.plus(new Vector(forceX, forceY)).limited(TOP_SPEED);
        }

        void fly() { position = position.plus(velocity); }
    }

    static Vector randomVector(double reach) {
        return new Vector(random(2001) / 1000.0 - 1, random(2001) / 1000.0 - 1).times(reach);
    }

    public static void main(String[] arguments) {
        Bird[] flock = new Bird[BIRDS];
        for (int i = 0; i < BIRDS; i++) flock[i] = new Bird();
        for (int step = 0; step < STEPS; step++) {
            for (Bird bird : flock) bird.steer(flock);
            for (Bird bird : flock) bird.fly();
        }
        double spread = 0;
        for (Bird bird : flock) spread += bird.position.length();
        System.out.println(new BigDecimal(spread).setScale(6, RoundingMode.HALF_EVEN));
    }
}
