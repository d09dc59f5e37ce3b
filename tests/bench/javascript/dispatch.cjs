// workloads/dispatch.wren, in JavaScript.

class Counter {
  constructor(limit) {
    this.limit = limit;
    this.value = 0;
  }
  step() {
    this.value++;
    if (this.value === this.limit) this.value = 0;
    return this;
  }
}

class Odometer extends Counter {
  laps = 0;

  step() {
    if (super.step().value === 0) this.laps++;
    return this;
  }
}

class Shape {
  isLargerThan(other) {
    return this.area > other.area;
  }
}

class Rectangle extends Shape {
  constructor(width, height) {
    super();
    this.width = width;
    this.height = height;
  }
  get area() {
    return this.width * this.height;
  }
}

class Square extends Rectangle {
  constructor(side) {
    super(side, side);
  }
}

class Triangle extends Shape {
  constructor(base, height) {
    super();
    this.base = base;
    this.height = height;
  }
  get area() {
    return (this.base * this.height) / 2;
  }
}

class Frame extends Shape {
  constructor(outer, hole) {
    super();
    this.outer = outer;
    this.hole = hole;
  }
  get area() {
    return this.outer.area - this.hole.area;
  }
}

const counter = new Counter(7);
const odometer = new Odometer(13);
for (let i = 0; i < 500000; i++) {
  counter.step().step();
  odometer.step().step();
}
console.log(`${counter.value} ${odometer.value} ${odometer.laps}`);

const shapes = [];
for (let size = 1; size <= 25; size++) {
  shapes.push(new Rectangle(size, 26 - size), new Square(size), new Triangle(size, size + 3));
  shapes.push(new Frame(new Square(size + 2), new Triangle(size, 2)));
}

let larger = 0;
for (let round = 1; round <= 100; round++) {
  for (const a of shapes) {
    for (const b of shapes) {
      if (a.isLargerThan(b)) larger++;
    }
  }
}
console.log(larger);
