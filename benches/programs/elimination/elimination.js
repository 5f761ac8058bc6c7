const SIZE = 250;
const SYSTEMS = 100;

function fill(rows, system) {
  for (let i = 0; i < SIZE; i++) {
    const row = rows[i];
    for (let j = 0; j < SIZE; j++) row[j] = 1 / (1 + i + 2 * j + system);
    row[i] += 2;
  }
}

function eliminate(rows) {
  for (let k = 0; k < SIZE; k++) {
    const pivot = rows[k];
    for (let i = k + 1; i < SIZE; i++) {
      const row = rows[i], factor = row[k] / pivot[k];
      for (let j = k; j < SIZE; j++) row[j] -= factor * pivot[j];
    }
  }
}

const rows = Array.from({ length: SIZE }, () => new Float64Array(SIZE));
let trace = 0;
for (let system = 0; system < SYSTEMS; system++) {
  fill(rows, system);
  eliminate(rows);
  for (let i = 0; i < SIZE; i++) trace += rows[i][i];
}
console.log(trace.toFixed(6));
