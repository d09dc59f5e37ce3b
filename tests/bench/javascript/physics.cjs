// workloads/physics.wren, in JavaScript.

const { show } = require("./support.cjs");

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

  get kineticEnergy() {
    return (this.mass * (this.vx * this.vx + this.vy * this.vy + this.vz * this.vz)) / 2;
  }

  distanceTo(other) {
    const dx = other.x - this.x;
    const dy = other.y - this.y;
    const dz = other.z - this.z;
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  accelerate(dx, dy, dz, scale) {
    this.vx += dx * scale;
    this.vy += dy * scale;
    this.vz += dz * scale;
  }

  attract(other, dt) {
    const dx = other.x - this.x;
    const dy = other.y - this.y;
    const dz = other.z - this.z;
    const squared = dx * dx + dy * dy + dz * dz;
    const pull = dt / (squared * Math.sqrt(squared));
    this.accelerate(dx, dy, dz, other.mass * pull);
    other.accelerate(dx, dy, dz, -this.mass * pull);
  }

  move(dt) {
    this.x += this.vx * dt;
    this.y += this.vy * dt;
    this.z += this.vz * dt;
  }
}

class StarSystem {
  constructor(planets) {
    this.bodies = [new Body(0, 0, 0, 0, 0, 0, 40)];
    for (let i = 1; i <= planets; i++) {
      const radius = i * 3;
      this.bodies.push(new Body(radius, 0, i / 10, 0, Math.sqrt(40 / radius), 0, 0.01 / i));
    }
  }

  get energy() {
    let total = 0;
    for (const [i, body] of this.bodies.entries()) {
      total += body.kineticEnergy;
      for (const other of this.bodies.slice(i + 1)) total -= (body.mass * other.mass) / body.distanceTo(other);
    }
    return total;
  }

  advance(dt) {
    const { bodies } = this;
    for (let i = 0; i < bodies.length; i++) {
      for (let j = i + 1; j < bodies.length; j++) bodies[i].attract(bodies[j], dt);
    }
    for (const body of bodies) body.move(dt);
  }
}

const system = new StarSystem(5);
console.log(show(system.energy));
for (let step = 1; step <= 20000; step++) system.advance(0.01);
console.log(show(system.energy));

function escapes(cx, cy) {
  let x = 0;
  let y = 0;
  for (let i = 0; i < 100; i++) {
    if (x * x + y * y > 4) return true;
    const nextX = x * x - y * y + cx;
    y = 2 * x * y + cy;
    x = nextX;
  }
  return false;
}

const size = 220;
let inside = 0;
for (let row = 0; row < size; row++) {
  for (let column = 0; column < size; column++) {
    if (!escapes((2.5 * column) / size - 2, (2.5 * row) / size - 1.25)) inside++;
  }
}
console.log(inside);
