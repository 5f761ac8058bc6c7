const BIRDS = 100;
const STEPS = 3600;
const SIGHT = 30;
const TOP_SPEED = 2;

let seed = 42;

// `%` beyond 32 bits is a slow call in V8. The `| 0` keeps the results small integers.
function random(bound) {
  const product = seed * 48271;
  seed = (product - Math.floor(product / 2147483647) * 2147483647) | 0;
  return seed % bound;
}

class Vector {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }

  plus(other) { return new Vector(this.x + other.x, this.y + other.y); }
  minus(other) { return new Vector(this.x - other.x, this.y - other.y); }
  times(factor) { return new Vector(this.x * factor, this.y * factor); }
  dot(other) { return this.x * other.x + this.y * other.y; }
  length() { return Math.sqrt(this.dot(this)); }

  limited(most) {
    const length = this.length();
    return length <= most ? this : this.times(most / length);
  }
}

class Bird {
  constructor(position, velocity) {
    this.position = position;
    this.velocity = velocity;
  }

  steer(flock) {
    let force = this.position.times(-0.001);
    for (const other of flock) {
      if (other === this) continue;
      const offset = other.position.minus(this.position);
      const squared = offset.dot(offset);
      if (squared < SIGHT * SIGHT) {
        const gather = offset.times(0.0005);
        const align = other.velocity.minus(this.velocity).times(0.002);
        const avoid = offset.times(0.4 / (squared + 0.01));
        force = force.plus(gather).plus(align).minus(avoid);
      }
    }
    this.velocity = this.velocity.plus(force).limited(TOP_SPEED);
  }

  fly() { this.position = this.position.plus(this.velocity); }
}

function randomVector(reach) {
  return new Vector(random(2001) / 1000 - 1, random(2001) / 1000 - 1).times(reach);
}

const flock = Array.from({ length: BIRDS }, () => new Bird(randomVector(100), randomVector(1)));
for (let step = 0; step < STEPS; step++) {
  for (const bird of flock) bird.steer(flock);
  for (const bird of flock) bird.fly();
}
let spread = 0;
for (const bird of flock) spread += bird.position.length();
console.log(spread.toFixed(6));
