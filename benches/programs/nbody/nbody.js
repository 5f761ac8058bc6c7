const PLANETS = 6;
const STEPS = 1600000;
const TIME_STEP = 0.002;

class Body {
  constructor(x, y, z, vx, vy, vz, mass) {
    this.x = x;
    this.y = y;
    this.z = z;
    this.vx = vx;
    this.vy = vy;
    this.vz = vz;
    this.mass = mass;
  }
}

function solarSystem() {
  const bodies = [new Body(0, 0, 0, 0, 0, 0, 1)];
  for (let n = 1; n <= PLANETS; n++) {
    const radius = n * n;
    const speed = Math.sqrt(1 / radius);
    bodies.push(new Body(radius, 0, 0.01 * radius, 0, speed, 0.02 * speed, 0.0001 * n));
  }
  return bodies;
}

function advance(bodies, dt) {
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j];
      const dx = b.x - a.x, dy = b.y - a.y, dz = b.z - a.z;
      const squared = dx * dx + dy * dy + dz * dz;
      const pull = dt / (squared * Math.sqrt(squared));
      a.vx += dx * b.mass * pull;
      a.vy += dy * b.mass * pull;
      a.vz += dz * b.mass * pull;
      b.vx -= dx * a.mass * pull;
      b.vy -= dy * a.mass * pull;
      b.vz -= dz * a.mass * pull;
    }
  }
  for (const body of bodies) {
    body.x += body.vx * dt;
    body.y += body.vy * dt;
    body.z += body.vz * dt;
  }
}

function energy(bodies) {
  let total = 0;
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i];
    total += 0.5 * a.mass * (a.vx * a.vx + a.vy * a.vy + a.vz * a.vz);
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j];
      const dx = b.x - a.x, dy = b.y - a.y, dz = b.z - a.z;
      total -= a.mass * b.mass / Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
  }
  return total;
}

const bodies = solarSystem();
console.log((1000 * energy(bodies)).toFixed(6));
for (let step = 0; step < STEPS; step++) advance(bodies, TIME_STEP);
console.log((1000 * energy(bodies)).toFixed(6));
console.log((1000 * bodies[1].x).toFixed(6));
