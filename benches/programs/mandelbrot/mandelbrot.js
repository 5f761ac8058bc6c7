const SIZE = 1500;
const LIMIT = 200;

function escapeTime(real, imaginary) {
  let x = 0, y = 0;
  for (let step = 0; step < LIMIT; step++) {
    if (x * x + y * y > 4) return step;
    const nextX = x * x - y * y + real;
    y = 2 * x * y + imaginary;
    x = nextX;
  }
  return LIMIT;
}

function main() {
  let inside = 0, total = 0;
  for (let row = 0; row < SIZE; row++) {
    for (let column = 0; column < SIZE; column++) {
      const steps = escapeTime(column / SIZE * 2.5 - 2, row / SIZE * 2.5 - 1.25);
      if (steps === LIMIT) inside++;
      total += steps;
    }
  }
  console.log(inside);
  console.log(total);
}

main();
