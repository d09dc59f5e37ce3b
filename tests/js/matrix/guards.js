// What a host can forbid. `covers` names the public members and options that an entry is about.

import { MEMORY_LIMIT, TIME_LIMIT } from "./world.js";

const MOST_OF_THE_TIME = `Host.spend(${0.6 * TIME_LIMIT})`;

/**
 * Each `body` breaks a limit, or gives a value that does. `before` runs first, in the same entry from the host.
 * None of the bodies goes on for ever, so a limit that does not hold lets its trip succeed.
 */
export const LIMITS = {
  "the time limit": { covers: ["timeLimit"], limit: "time", before: MOST_OF_THE_TIME, body: MOST_OF_THE_TIME },
  "an interrupt": { covers: ["interruptFn"], limit: "interrupt", body: "Host.interrupt()\nHost.spend(2)" },
  "the memory limit": {
    covers: ["memoryLimit"],
    limit: "memory",
    body: `return (0..${MEMORY_LIMIT / 1e5}).map {|i| "%(i)" * 1e5 }.toList.count`,
  },
  "the size of a value written out": {
    covers: [],
    limit: "memory",
    isOfValue: true,
    body: `var text = "x" * 1e5\nreturn (1..${(5 * MEMORY_LIMIT) / 1e5}).map {|i| text[i..-1] }.toList`,
  },
  "the call depth": {
    covers: ["maxCallDepth"],
    limit: "depth",
    isCatchable: true,
    body: "var dive\ndive = Fn.new {|n| n == 0 ? 0 : 1 + dive.call(n - 1) }\nreturn dive.call(1000)",
  },
  "a signal": { covers: ["signal"], isSignal: true, body: "Host.abort()" },
};

/**
 * Each is a value `it` as a host gives it, what a script may do with it, and what it may not. One that
 * `isWithheldFromClones` is more than a listed module gives, and comes back from one only to the VM that passed it.
 */
export const ACCESS = {
  "an opaque record": {
    covers: ["byReference"],
    given: "Gives.record()",
    refused: ['it["pin"]', "it.pin", "it.count"],
  },
  "an opaque array": { covers: [], given: "Gives.list()", refused: ["it[0]", "it.count"] },
  "an instance of a class that is not defined": { covers: [], given: "Gives.instance()", refused: ["it.count"] },
  "a listed class": {
    covers: ["access", "members"],
    given: "Gives.door()",
    allowed: "it.knock()",
    refused: ["it.unlock()", "it.pin"],
  },
  "one object's list": { covers: [], given: "safe", allowed: "it.knock()", refused: ["it.unlock()"] },
  "a listed function": {
    covers: [],
    given: "open",
    isWithheldFromClones: true,
    allowed: 'it.call()["door"].knock()',
    refused: ['it.call()["door"].unlock()', 'it.call()["unlock"].call()'],
  },
  "a listed generator": { covers: [], given: "Gives.doors()", refused: ["it.next()"] },
  "a declared class": {
    covers: [],
    given: "account",
    isWithheldFromClones: true,
    allowed: "it.greet()",
    refused: ["it.pin", "it.pin = 0"],
  },
  // It has nothing to hide but JavaScript's own machinery, and each module converts it as it would any object.
  "a live object": {
    covers: [],
    given: "library",
    allowed: "it.greet()",
    refused: ["it.constructor.name", 'it["__proto__"].name'],
    carriers: ["", "All"],
  },
};
