import java.util.HashMap;

final class Main {
    static final int PRODUCTS = 4000;
    static final int SALES = 50000;
    static final int PASSES = 200;
    static final String[] REGIONS = {"north", "south", "east", "west", "coast", "highlands", "islands", "capital"};

    static long seed = 42;

    static int random(int bound) {
        seed = seed * 48271 % 2147483647;
        return (int) (seed % bound);
    }

    record Sale(String code, String region, int amount) {}

    static String codeOf(int number) { return ("item-" + number * 7919).intern(); }

    public static void main(String[] arguments) {
        var prices = new HashMap<String, Integer>();
        for (int number = 0; number < PRODUCTS; number++) prices.put(codeOf(number), 1 + random(500));

        Sale[] sales = new Sale[SALES];
        for (int i = 0; i < SALES; i++) {
            String code = codeOf(random(PRODUCTS + PRODUCTS / 10));
            sales[i] = new Sale(code, REGIONS[random(REGIONS.length)], 1 + random(9));
        }

        // A cell for each total, so that adding boxes nothing.
        var takings = new HashMap<String, long[]>();
        for (String region : REGIONS) takings.put(region, new long[1]);
        int unknown = 0;
        for (int pass = 0; pass < PASSES; pass++) {
            for (Sale sale : sales) {
                Integer price = prices.get(sale.code);
                if (price != null) takings.get(sale.region)[0] += price * sale.amount;
                else unknown++;
            }
        }
        for (String region : REGIONS) System.out.println(region + " " + takings.get(region)[0]);
        System.out.println(unknown);
    }
}
