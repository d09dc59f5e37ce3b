// A host that has every limit and a module for each kind of access, with a clock that only it moves.

import { byReference } from "../../../js/index.js";
import { friendlyVM } from "../friendly.js";

let clock = 0;
performance.now = () => clock;

export const TIME_LIMIT = 1000;
export const MEMORY_LIMIT = 2 ** 21;

class Door {
  pin = 1234;
  knock() {
    return "heard";
  }
  unlock() {
    return "SECRET";
  }
}

class Account {
  constructor() {
    this.pin = "SECRET";
  }
  greet() {
    return "heard";
  }
}
Account.prototype.pin = null;

class Safe extends Door {}

/** What the conversion hooks make of a script's Parcel. It goes back as a list of its content. */
class Parcel {
  constructor(content) {
    this.content = content;
  }
}

/** The methods by which a value leaves and comes back. Each calls `world.meanwhile` while it has the value. */
function carrier(world) {
  const hold = (value) => {
    world.meanwhile();
    return value;
  };
  const later = (work) => Promise.resolve().then(work);
  return {
    echo: (value) => hold(value),
    echoLater: (value) => later(() => hold(value)),
    call: (block) => hold(block()),
    callLater: (block) => later(() => hold(block())),
    runLater: (block) => later(() => block.callAsync()).then(hold),
    runNow: (block) => block.callAsync().then(hold),
    pass: (value, block) => block.send(hold(value)),
    guard(block) {
      try {
        block();
      } finally {
        hold();
      }
    },
    guardLater: (block) => later(() => block.callAsync()).finally(hold),
    *stream(value) {
      yield hold(value);
    },
    async *streamLater(value) {
      yield await later(() => hold(value));
    },
    first: (sequence) => hold([...sequence][0]),
    schedule: (block) => world.vm.schedule(block),
    paint(buffer, value) {
      (buffer.view ?? buffer)[0] = 7;
      return hold(value);
    },
    get value() {
      return hold(world.stored);
    },
    set value(value) {
      world.stored = value;
    },
  };
}

const CARRIER = [
  ..."echo echoLater call callLater runLater runNow guard guardLater stream streamLater first schedule"
    .split(" ")
    .map((name) => `${name}(_)`),
  ...["pass(_,_)", "paint(_,_)", "value", "value=(_)"],
];

/** The names by which scripts know the carriers. The workshop's list of a door's members is wider than the street's. */
export const CARRIERS = ["Street", "Workshop", "Declared", "All"];

export const SOURCE = `
import "street" for Street, Gives, Safe, safe, open
import "workshop" for Workshop
import "declared" for Declared, account
import "all" for All, library
import "host" for Host
import "extra" for Extra
class Slots {
  foreign static echo(value)
}
class Parcel {
  construct new(make) { _make = make }
  content { _make.call() }
}
class Version {
  construct new() { _fields = 0 }
  static number { 0 }
}
var Instance = Version.new()
var Held = {}
var Got
var Pixels
var Make
var Keep = Fn.new {|value| Got = value }
`;

export class World {
  isInterrupted = false;
  /** What happens while JavaScript has a value. */
  meanwhile = () => {};
  controller = new AbortController();
  stored = null;
  version = 0;
  profiled = new WeakSet();

  constructor() {
    this.vm = friendlyVM({
      timeLimit: TIME_LIMIT,
      memoryLimit: MEMORY_LIMIT,
      maxCallDepth: 200,
      interruptFn: () => this.#takeInterrupt(),
      loadModuleFn: (name) =>
        name === "extra" ? "var Extra = 1" : Promise.resolve('import "main" for Make\nvar Value = Make.call()'),
      bindForeignMethodFn: () => (vm) => {
        const value = vm.getSlotValue(1);
        this.meanwhile();
        vm.setSlotValue(0, value);
      },
      toJS: (object) => (object.className === "Parcel" ? new Parcel(object.get("content")) : undefined),
      toWren: (value) => (value instanceof Parcel ? [value.content] : undefined),
    });
    this.#define();
    this.vm.run(SOURCE);
  }

  /** A host may well ask only once. */
  #takeInterrupt() {
    const { isInterrupted } = this;
    this.isInterrupted = false;
    return isInterrupted;
  }

  #define() {
    const { vm } = this;
    const Gives = {
      record: () => byReference({ pin: "SECRET" }),
      list: () => byReference(["SECRET"]),
      instance: () => new (class Unknown extends Object {})(),
      door: () => new Door(),
      doors: function* () {
        yield new Door();
      },
    };
    const open = () => ({ door: new Door(), unlock: () => "SECRET" });
    vm.defineModule(
      "street",
      { Street: carrier(this), Gives, Door, Safe, safe: new Safe(), open },
      {
        access: "listed",
        members: {
          Street: CARRIER,
          Gives: Object.keys(Gives).map((name) => `${name}()`),
          Door: ["knock()"],
          Safe: ["unlock()"],
          safe: ["knock()"],
        },
      },
    );
    vm.defineModule(
      "workshop",
      { Workshop: carrier(this), Door },
      { access: "listed", borrow: true, maps: "object", members: { Workshop: CARRIER, Door: ["knock()", "unlock()"] } },
    );
    vm.defineModule("declared", { Declared: carrier(this), Account, account: new Account() });
    vm.defineModule("all", { All: carrier(this), library: { greet: () => "heard" } }, { access: "all" });
    const Host = {
      spend(milliseconds) {
        clock += milliseconds;
      },
      interrupt: () => {
        this.isInterrupted = true;
      },
      abort: () => this.controller.abort(),
      wait: () => new Promise(() => {}),
      tick: () => Promise.resolve(),
    };
    vm.defineModule("host", { Host });
  }
}
