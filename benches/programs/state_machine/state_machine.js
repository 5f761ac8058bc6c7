const FRAMES = 20000;
const PASSES = 360;

const START = 126, ESCAPE = 125, STOP = 127;
const IDLE = 0, ADDRESS = 1, LENGTH = 2, PAYLOAD = 3, ESCAPED = 4, CHECKSUM = 5, TRAILER = 6, SKIPPING = 7;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

function transmit() {
  const line = [];
  for (let frame = 0; frame < FRAMES; frame++) {
    const length = 1 + random(12);
    line.push(START, random(16), length);
    let sum = 0;
    for (let i = 0; i < length; i++) {
      const byte = random(140);
      sum += byte;
      if (byte >= ESCAPE) line.push(ESCAPE, byte - 64);
      else line.push(byte);
    }
    line.push(sum % 100, STOP);
  }
  for (let glitch = 0; glitch < FRAMES / 4; glitch++) line[random(line.length)] = random(128);
  return Uint8Array.from(line);
}

class Receiver {
  accepted = 0;
  rejected = 0;
  ignored = 0;
  total = 0;

  decode(line, ownAddress) {
    let state = IDLE, remaining = 0, sum = 0;
    for (let i = 0; i < line.length; i++) {
      const byte = line[i];
      switch (state) {
        case IDLE:
          if (byte === START) state = ADDRESS;
          break;
        case ADDRESS:
          state = byte === ownAddress ? SKIPPING : LENGTH;
          break;
        case LENGTH:
          remaining = byte;
          sum = 0;
          state = byte === 0 || byte > 12 ? SKIPPING : PAYLOAD;
          break;
        case PAYLOAD:
          if (byte === ESCAPE) {
            state = ESCAPED;
          } else if (byte === START) {
            this.rejected++;
            state = ADDRESS;
          } else {
            sum += byte;
            if (--remaining === 0) state = CHECKSUM;
          }
          break;
        case ESCAPED:
          sum += byte + 64;
          state = --remaining === 0 ? CHECKSUM : PAYLOAD;
          break;
        case CHECKSUM:
          if (byte === sum % 100) {
            state = TRAILER;
          } else {
            this.rejected++;
            state = IDLE;
          }
          break;
        case TRAILER:
          if (byte === STOP) {
            this.accepted++;
            this.total += sum;
          } else {
            this.rejected++;
          }
          state = IDLE;
          break;
        case SKIPPING:
          if (byte === STOP) {
            this.ignored++;
            state = IDLE;
          }
          break;
      }
    }
  }
}

const line = transmit();
const receiver = new Receiver();
for (let pass = 0; pass < PASSES; pass++) receiver.decode(line, pass % 16);
console.log(receiver.accepted);
console.log(receiver.rejected);
console.log(receiver.ignored);
console.log(receiver.total);
