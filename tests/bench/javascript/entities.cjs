// workloads/entities.wren, in JavaScript.

const { Random, show } = require("./support.cjs");

class Point {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
  plus(other) {
    return new Point(this.x + other.x, this.y + other.y);
  }
  minus(other) {
    return new Point(this.x - other.x, this.y - other.y);
  }
  times(factor) {
    return new Point(this.x * factor, this.y * factor);
  }
  get length() {
    return Math.sqrt(this.x * this.x + this.y * this.y);
  }
  withLength(wanted) {
    return this.length === 0 ? this : this.times(wanted / this.length);
  }
  distanceSquared(other) {
    const dx = this.x - other.x;
    const dy = this.y - other.y;
    return dx * dx + dy * dy;
  }
}

class Events {
  handlers = new Map();

  on(name, handler) {
    if (!this.handlers.has(name)) this.handlers.set(name, []);
    this.handlers.get(name).push(handler);
  }
  emit(name, subject) {
    for (const handler of this.handlers.get(name) ?? []) handler(subject);
  }
}

class Grid {
  constructor(cellSize) {
    this.cellSize = cellSize;
    this.cells = new Map();
  }
  cellOf(coordinate) {
    return Math.floor(coordinate / this.cellSize);
  }
  key(column, row) {
    return column * 1000 + row;
  }

  rebuild(entities) {
    this.cells.clear();
    for (const entity of entities) {
      const key = this.key(this.cellOf(entity.position.x), this.cellOf(entity.position.y));
      const cell = this.cells.get(key);
      if (cell) cell.push(entity);
      else this.cells.set(key, [entity]);
    }
  }

  nearest(center, radius, accepts) {
    let best = null;
    let bestDistance = radius * radius;
    const lastColumn = this.cellOf(center.x + radius);
    const lastRow = this.cellOf(center.y + radius);
    for (let column = this.cellOf(center.x - radius); column <= lastColumn; column++) {
      for (let row = this.cellOf(center.y - radius); row <= lastRow; row++) {
        const cell = this.cells.get(this.key(column, row));
        if (!cell) continue;
        for (const entity of cell) {
          const distance = center.distanceSquared(entity.position);
          if (distance < bestDistance && accepts(entity)) {
            best = entity;
            bestDistance = distance;
          }
        }
      }
    }
    return best;
  }
}

class Entity {
  constructor(kind, team, position) {
    this.kind = kind;
    this.team = team;
    this.position = position;
    this.components = [];
    this.isAlive = true;
  }
  with(component) {
    component.entity = this;
    this.components.push(component);
    return this;
  }
  get(type) {
    return this.components.find((component) => component instanceof type);
  }
  isEnemyOf(other) {
    return this.isAlive && this.kind === "soldier" && this.team !== other.team;
  }
  destroy() {
    this.isAlive = false;
  }
  update(world, dt) {
    for (const component of this.components) {
      if (this.isAlive) component.update(world, dt);
    }
  }
}

class Motion {
  constructor(velocity) {
    this.velocity = velocity;
  }
  update(world, dt) {
    const next = this.entity.position.plus(this.velocity.times(dt));
    if (next.x < 0 || next.x > world.size) this.velocity = new Point(-this.velocity.x, this.velocity.y);
    if (next.y < 0 || next.y > world.size) this.velocity = new Point(this.velocity.x, -this.velocity.y);
    this.entity.position = next;
  }
}

class Lifetime {
  constructor(seconds) {
    this.left = seconds;
  }
  update(_world, dt) {
    this.left -= dt;
    if (this.left <= 0) this.entity.destroy();
  }
}

class Health {
  constructor(points) {
    this.points = this.full = points;
  }
  get isLow() {
    return this.points < this.full / 3;
  }
  hurt(world, damage) {
    this.points -= damage;
    world.events.emit("hit", this.entity);
    if (this.points > 0) return;
    this.entity.destroy();
    world.events.emit("death", this.entity);
  }
  update(_world, dt) {
    this.points = Math.min(this.points + dt, this.full);
  }
}

class Weapon {
  constructor(reloadTime) {
    this.reloadTime = reloadTime;
    this.wait = 0;
  }
  fireAt(world, target) {
    if (this.wait > 0) return;
    this.wait = this.reloadTime;
    const { team, position } = this.entity;
    const motion = new Motion(target.position.minus(position).withLength(90));
    world.spawn(new Entity("bullet", team, position).with(motion).with(new Warhead(9)).with(new Lifetime(0.8)));
  }
  update(_world, dt) {
    this.wait = Math.max(this.wait - dt, 0);
  }
}

class Warhead {
  constructor(damage) {
    this.damage = damage;
  }
  update(world) {
    const victim = world.grid.nearest(this.entity.position, 4, (other) => other.isEnemyOf(this.entity));
    if (!victim) return;
    victim.get(Health).hurt(world, this.damage);
    this.entity.destroy();
  }
}

class Brain {
  state = "wander";
  untilLook = 0;
  target = null;

  steer(direction, speed) {
    this.entity.get(Motion).velocity = direction.withLength(speed);
  }

  look(world) {
    this.target = world.grid.nearest(this.entity.position, 60, (other) => other.isEnemyOf(this.entity));
    if (this.target) {
      this.state = this.entity.get(Health).isLow ? "flee" : "attack";
    } else {
      this.state = "wander";
      this.steer(world.randomDirection(), 20);
    }
  }

  update(world, dt) {
    this.untilLook -= dt;
    if (this.untilLook <= 0 || (this.target && !this.target.isAlive)) {
      this.untilLook = 0.5;
      this.look(world);
    }
    if (this.state === "attack") {
      const offset = this.target.position.minus(this.entity.position);
      this.steer(offset, offset.length > 30 ? 25 : 5);
      this.entity.get(Weapon).fireAt(world, this.target);
    } else if (this.state === "flee") {
      this.steer(this.entity.position.minus(this.target.position), 30);
    }
  }
}

class World {
  constructor(size) {
    this.size = size;
    this.random = new Random(2024);
    this.grid = new Grid(40);
    this.events = new Events();
    this.entities = [];
    this.arrivals = [];
    this.scripts = [];
  }
  randomDirection() {
    return new Point(this.random.float(-1, 1), this.random.float(-1, 1));
  }
  randomPosition() {
    return new Point(this.random.float(0, this.size), this.random.float(0, this.size));
  }
  spawn(entity) {
    this.arrivals.push(entity);
  }
  start(script) {
    this.scripts.push(script());
  }

  static *wait(seconds) {
    while (seconds > 0) seconds -= yield;
  }

  update(dt) {
    for (const script of this.scripts) script.next(dt);
    this.entities.push(...this.arrivals);
    this.arrivals = [];
    this.grid.rebuild(this.entities);
    for (const entity of this.entities) entity.update(this, dt);
    this.entities = this.entities.filter((entity) => entity.isAlive);
  }
}

const world = new World(600);
const losses = { red: 0, blue: 0 };
let hits = 0;

world.events.on("hit", () => hits++);
world.events.on("death", (entity) => losses[entity.team]++);
world.events.on("death", (entity) => {
  for (let i = 1; i <= 6; i++) {
    const motion = new Motion(world.randomDirection().times(40));
    world.spawn(new Entity("spark", null, entity.position).with(motion).with(new Lifetime(0.6)));
  }
});

for (const team of ["red", "blue"]) {
  world.start(function* () {
    while (true) {
      for (let i = 1; i <= 40; i++) {
        const soldier = new Entity("soldier", team, world.randomPosition()).with(new Health(40)).with(new Weapon(0.7));
        world.spawn(soldier.with(new Brain()).with(new Motion(new Point(0, 0))));
      }
      yield* World.wait(3);
    }
  });
}

for (let frame = 1; frame <= 450; frame++) world.update(1 / 30);
console.log(`${hits} ${losses.red} ${losses.blue}`);
console.log(world.entities.length);
console.log(show(world.entities.reduce((sum, entity) => sum + entity.position.length, 0)));
