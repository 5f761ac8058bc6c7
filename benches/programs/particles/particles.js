const COUNT = 2000;
const STEPS = 50000;
const TIME_STEP = 0.001;

const x = new Float64Array(COUNT).map((_, i) => 1 + i / COUNT), y = new Float64Array(COUNT);
const vx = new Float64Array(COUNT), vy = new Float64Array(COUNT).fill(0.8);

function advance(dt) {
  for (let i = 0; i < COUNT; i++) {
    const px = x[i], py = y[i];
    const squared = px * px + py * py + 0.01;
    const pull = dt / (squared * Math.sqrt(squared));
    x[i] = px + (vx[i] -= px * pull) * dt;
    y[i] = py + (vy[i] -= py * pull) * dt;
  }
}

for (let step = 0; step < STEPS; step++) advance(TIME_STEP);
let total = 0;
for (let i = 0; i < COUNT; i++) total += x[i] + y[i];
console.log(total.toFixed(6));
