const PRODUCTS = 4000;
const SALES = 50000;
const PASSES = 200;
const REGIONS = ["north", "south", "east", "west", "coast", "highlands", "islands", "capital"];

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

const codeOf = (number) => `item-${number * 7919}`;

// Objects rather than maps: V8 interns a string that is used as a property's name, and then compares addresses.
function main() {
  const prices = Object.create(null);
  for (let number = 0; number < PRODUCTS; number++) prices[codeOf(number)] = 1 + random(500);

  const sales = [];
  for (let i = 0; i < SALES; i++) {
    const code = codeOf(random(PRODUCTS + PRODUCTS / 10));
    sales.push({ code, region: REGIONS[random(REGIONS.length)], amount: 1 + random(9) });
  }

  const takings = Object.create(null);
  for (const region of REGIONS) takings[region] = 0;
  let unknown = 0;
  for (let pass = 0; pass < PASSES; pass++) {
    for (let i = 0; i < sales.length; i++) {
      const sale = sales[i], price = prices[sale.code];
      if (price !== undefined) takings[sale.region] += price * sale.amount;
      else unknown++;
    }
  }
  for (const region of REGIONS) console.log(`${region} ${takings[region]}`);
  console.log(unknown);
}

main();
