const SIZE = 160;
const STEPS = 14000;

const plate = () => Array.from({ length: SIZE }, (_, y) => new Float64Array(SIZE).fill(20).fill(y % 100, 0, 1));

function relax(next, grid) {
  for (let y = 1; y < SIZE - 1; y++) {
    const out = next[y], above = grid[y - 1], row = grid[y], below = grid[y + 1];
    for (let x = 1; x < SIZE - 1; x++) out[x] = 0.2 * (row[x] + above[x] + below[x] + row[x - 1] + row[x + 1]);
  }
}

const grid = plate(), spare = plate();
for (let step = 0; step < STEPS / 2; step++) {
  relax(spare, grid);
  relax(grid, spare);
}
let total = 0;
for (const row of grid) for (const heat of row) total += heat;
console.log(total.toFixed(6));
