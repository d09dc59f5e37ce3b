// A worker's entry. The page keeps one for checking source, and starts a new one for each run.

import { instantiate } from "wren-wasm/instantiate";
import { Execution } from "./execution.js";

const CHECK_TIME_LIMIT_MS = 2000;
const MAX_UNDERLINES = 100;

/** @type {import("./execution.js").Wren} */
let Wren;
/** @type {Execution | undefined} */
let execution;

/** @param {import("./messages.js").Reply} reply */
function send(reply) {
  self.postMessage(reply, { transfer: reply.type === "update" && reply.picture ? [reply.picture.data.buffer] : [] });
}

/** @param {string} source */
function check(source) {
  const vm = new Wren.VM({ timeLimit: CHECK_TIME_LIMIT_MS });
  try {
    return vm.check(source).slice(0, MAX_UNDERLINES);
  } finally {
    vm.free();
  }
}

/** @param {MessageEvent<import("./messages.js").Request>} event */
self.onmessage = async ({ data: request }) => {
  try {
    if (request.type === "load") {
      Wren = await instantiate(request.module);
      send({ type: "ready" });
    } else if (request.type === "check") {
      send({ type: "checked", errors: check(request.source) });
    } else if (request.type === "run") {
      execution = new Execution(Wren, request.files, send, request.options);
    } else if (request.type === "call") {
      const value =
        execution?.isOver === false
          ? Reflect.apply(execution.controls[request.control], undefined, request.args)
          : undefined;
      send({ type: "result", id: request.id, value });
    } else {
      await execution?.tick(request.input);
    }
  } catch (error) {
    send({ type: "broken", message: error instanceof Error ? error.message : String(error) });
  }
};
