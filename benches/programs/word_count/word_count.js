const VOCABULARY = 5000;
const TEXT_LENGTH = 100000;
const TEXTS = 11;
const SYLLABLES = ["ka", "lo", "mi", "ren", "tu", "sha", "vo", "ne", "dri", "pa", "quo", "zel"];

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

function randomWord() {
  let word = "";
  for (let left = 2 + random(3); left > 0; left--) word += SYLLABLES[random(SYLLABLES.length)];
  return word;
}

function report(counts) {
  let commonest = "", most = 0;
  for (const [key, count] of counts) {
    if (count > most || (count === most && key < commonest)) {
      commonest = key;
      most = count;
    }
  }
  return `${counts.size} ${commonest} ${most}`;
}

function main() {
  const vocabulary = Array.from({ length: VOCABULARY }, randomWord);

  const stock = [];
  vocabulary.forEach((word, rank) => {
    for (let i = 0; i < Math.floor(VOCABULARY / (rank + 1)); i++) stock.push(word);
  });

  for (let text = 0; text < TEXTS; text++) {
    const words = new Map(), pairs = new Map();
    let previous = "";
    for (let i = 0; i < TEXT_LENGTH; i++) {
      const word = stock[random(stock.length)];
      words.set(word, (words.get(word) ?? 0) + 1);
      const pair = previous + " " + word;
      pairs.set(pair, (pairs.get(pair) ?? 0) + 1);
      previous = word;
    }
    console.log(`${report(words)}, ${report(pairs)}`);
  }
}

main();
