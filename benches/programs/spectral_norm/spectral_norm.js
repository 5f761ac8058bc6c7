const SIZE = 3400;
const ROUNDS = 10;

function entry(row, column) {
  const diagonal = row + column;
  return 1 / ((diagonal * (diagonal + 1) >> 1) + row + 1);
}

function times(vector) {
  const result = new Float64Array(vector.length);
  for (let row = 0; row < vector.length; row++) {
    let total = 0;
    for (let column = 0; column < vector.length; column++) total += entry(row, column) * vector[column];
    result[row] = total;
  }
  return result;
}

function timesTransposed(vector) {
  const result = new Float64Array(vector.length);
  for (let column = 0; column < vector.length; column++) {
    let total = 0;
    for (let row = 0; row < vector.length; row++) total += entry(row, column) * vector[row];
    result[column] = total;
  }
  return result;
}

function dot(a, b) {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

let current = new Float64Array(SIZE).fill(1);
let previous = current;
for (let round = 0; round < ROUNDS; round++) {
  previous = current;
  current = timesTransposed(times(previous));
}
console.log((1000 * Math.sqrt(dot(current, previous) / dot(previous, previous))).toFixed(6));
