const LINES = 2000;
const LEDGERS = 280;
const GOODS = ["rope", "salt & pepper", "lamp oil", "nails <small>", "canvas", "tar", "dried figs"];
const [ZERO, NINE, A, Z] = [..."09az"].map((character) => character.charCodeAt(0));

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

function writeLedger() {
  let text = "";
  for (let line = 1; line <= LINES; line++) {
    const goods = GOODS[random(GOODS.length)];
    text += `${line}: ${goods} = ${random(100000)};\n`;
  }
  return text;
}

const escape = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const isDigit = (code) => code >= ZERO && code <= NINE;
const isLetter = (code) => code >= A && code <= Z;

class Totals {
  numbers = 0;
  words = 0;
  figs = 0;

  scan(text) {
    let at = 0;
    while (at < text.length) {
      if (isDigit(text.charCodeAt(at))) {
        let number = 0;
        while (isDigit(text.charCodeAt(at))) number = number * 10 + text.charCodeAt(at++) - ZERO;
        this.numbers += number;
      } else if (isLetter(text.charCodeAt(at))) {
        const start = at;
        while (isLetter(text.charCodeAt(at))) at++;
        this.words++;
        if (at - start === 4 && text.startsWith("figs", start)) this.figs++;
      } else {
        at++;
      }
    }
  }
}

const totals = new Totals();
for (let ledger = 0; ledger < LEDGERS; ledger++) totals.scan(escape(writeLedger()));
console.log(totals.numbers);
console.log(totals.words);
console.log(totals.figs);
