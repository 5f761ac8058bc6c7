const WIDTH = 120;
const HEIGHT = 90;
const GENERATIONS = 1500;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

// Written out, since V8 does not unroll loops.
function neighbours(grid, x, y) {
  const above = (y + HEIGHT - 1) % HEIGHT * WIDTH, row = y * WIDTH, below = (y + 1) % HEIGHT * WIDTH;
  const left = (x + WIDTH - 1) % WIDTH, right = (x + 1) % WIDTH;
  return grid[above + left] + grid[above + x] + grid[above + right]
    + grid[row + left] + grid[row + right]
    + grid[below + left] + grid[below + x] + grid[below + right];
}

function advance(grid, next) {
  let lives = 0;
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      const count = neighbours(grid, x, y);
      if (count === 3 || (count === 2 && grid[y * WIDTH + x] === 1)) {
        next[y * WIDTH + x] = 1;
        lives++;
      }
    }
  }
  return lives;
}

let grid = new Uint8Array(WIDTH * HEIGHT).map(() => random(2));
let lives = 0;
for (let generation = 0; generation < GENERATIONS; generation++) {
  const next = new Uint8Array(WIDTH * HEIGHT);
  lives += advance(grid, next);
  grid = next;
}
console.log(lives);
