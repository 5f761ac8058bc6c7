const WIDTH = 200;
const HEIGHT = 120;
const STEPS = 12000;

function advance(other, now) {
  for (let y = 1; y < HEIGHT - 1; y++) {
    for (let at = y * WIDTH + 1, end = at + WIDTH - 2; at < end; at++) {
      const around = now[at - 1] + now[at + 1] + now[at - WIDTH] + now[at + WIDTH];
      other[at] = (now[at] + 0.25 * around - other[at]) * 0.9999;
    }
  }
}

const now = new Float64Array(WIDTH * HEIGHT), other = new Float64Array(WIDTH * HEIGHT);
for (let drop = 0; drop < STEPS / 2; drop++) {
  now[(1 + drop * 7 % (HEIGHT - 2)) * WIDTH + 1 + drop * 13 % (WIDTH - 2)] += 1;
  advance(other, now);
  advance(now, other);
}
console.log(now.reduce((energy, level) => energy + level * level, 0).toFixed(6));
