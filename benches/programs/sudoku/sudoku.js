const PUZZLES = 30;
const ERASURES = 75;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

const board = new Uint8Array(81);

function fits(row, column, digit) {
  for (let i = 0; i < 9; i++) {
    if (board[row * 9 + i] === digit || board[i * 9 + column] === digit) return false;
  }
  const corner = (row - row % 3) * 9 + column - column % 3;
  for (let y = 0; y < 3; y++) {
    for (let x = 0; x < 3; x++) {
      if (board[corner + y * 9 + x] === digit) return false;
    }
  }
  return true;
}

function solutions(cell) {
  while (cell < 81 && board[cell] !== 0) cell++;
  if (cell === 81) return 1;
  let count = 0;
  for (let digit = 1; digit <= 9; digit++) {
    if (fits((cell / 9) | 0, cell % 9, digit)) {
      board[cell] = digit;
      count += solutions(cell + 1);
      board[cell] = 0;
    }
  }
  return count;
}

let total = 0;
for (let puzzle = 0; puzzle < PUZZLES; puzzle++) {
  for (let cell = 0; cell < 81; cell++) board[cell] = (((cell / 9) | 0) * 3 + ((cell / 27) | 0) + cell + puzzle) % 9 + 1;
  for (let i = 0; i < ERASURES; i++) board[random(81)] = 0;
  total += solutions(0);
}
console.log(total);
