// workloads/circuit.wren, in JavaScript.

class Event {
  constructor(time, order, wire, level) {
    this.time = time;
    this.order = order;
    this.wire = wire;
    this.level = level;
  }
  fire() {
    this.wire.set(this.level);
  }
  precedes(other) {
    return this.time === other.time ? this.order < other.order : this.time < other.time;
  }
}

class PriorityQueue {
  heap = [];

  get isEmpty() {
    return this.heap.length === 0;
  }

  add(item) {
    const { heap } = this;
    let index = heap.length;
    heap.push(item);
    while (index > 0) {
      const parent = (index - 1) >> 1;
      if (!item.precedes(heap[parent])) break;
      heap[index] = heap[parent];
      heap[parent] = item;
      index = parent;
    }
  }

  removeFirst() {
    const { heap } = this;
    const first = heap[0];
    const last = heap.pop();
    if (this.isEmpty) return first;

    let index = 0;
    while (index * 2 + 1 < heap.length) {
      let child = index * 2 + 1;
      if (child + 1 < heap.length && heap[child + 1].precedes(heap[child])) child++;
      if (last.precedes(heap[child])) break;
      heap[index] = heap[child];
      index = child;
    }
    heap[index] = last;
    return first;
  }
}

const simulation = {
  queue: new PriorityQueue(),
  now: 0,
  events: 0,

  schedule(delay, wire, level) {
    this.queue.add(new Event(this.now + delay, ++this.events, wire, level));
  },

  settle() {
    while (!this.queue.isEmpty) {
      const event = this.queue.removeFirst();
      this.now = event.time;
      event.fire();
    }
  },
};

class Wire {
  level = false;
  listeners = [];

  set(level) {
    if (level === this.level) return;
    this.level = level;
    for (const listener of this.listeners) listener.changed();
  }
  and(other) {
    return new And(this, other).output;
  }
  or(other) {
    return new Or(this, other).output;
  }
  xor(other) {
    return this.or(other).and(new Not(this.and(other)).output);
  }
}

class Gate {
  constructor(left, right) {
    this.left = left;
    this.right = right;
    this.output = new Wire();
    left.listeners.push(this);
    right?.listeners.push(this);
    this.changed();
  }
  get delay() {
    return 2;
  }
  changed() {
    simulation.schedule(this.delay, this.output, this.compute());
  }
}

class Not extends Gate {
  get delay() {
    return 1;
  }
  compute() {
    return !this.left.level;
  }
}

class BinaryGate extends Gate {
  compute() {
    return this.combine(this.left.level, this.right.level);
  }
}

class And extends BinaryGate {
  combine(a, b) {
    return a && b;
  }
}

class Or extends BinaryGate {
  get delay() {
    return super.delay + 1;
  }
  combine(a, b) {
    return a || b;
  }
}

class Probe {
  constructor(bus) {
    this.flips = 0;
    for (const wire of bus.wires) wire.listeners.push(this);
  }
  changed() {
    this.flips++;
  }
}

class Bus {
  constructor(wires) {
    this.wires = wires;
  }

  static ofWidth(width) {
    return new Bus(Array.from({ length: width }, () => new Wire()));
  }

  get value() {
    let value = 0;
    let weight = 1;
    for (const wire of this.wires) {
      if (wire.level) value += weight;
      weight *= 2;
    }
    return value;
  }

  set value(value) {
    for (const wire of this.wires) {
      wire.set((value & 1) === 1);
      value >>= 1;
    }
  }

  plus(other) {
    const sum = [];
    let carry = new Wire();
    for (const [bit, wire] of this.wires.entries()) {
      const partial = wire.xor(other.wires[bit]);
      sum.push(partial.xor(carry));
      carry = wire.and(other.wires[bit]).or(partial.and(carry));
    }
    return new Bus([...sum, carry]);
  }
}

const left = Bus.ofWidth(16);
const right = Bus.ofWidth(16);
const sum = left.plus(right);
const probe = new Probe(sum);

let correct = 0;
for (let i = 1; i <= 650; i++) {
  left.value = (i * 7919) % 65536;
  right.value = (i * i * 31) % 65536;
  simulation.settle();
  if (sum.value === left.value + right.value) correct++;
}
console.log(correct);
console.log(`${simulation.events} ${simulation.now} ${probe.flips}`);
