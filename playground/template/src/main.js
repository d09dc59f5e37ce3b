import { formatError, VM } from "wren-wasm";
import { withStd } from "wren-wasm/std";
import script from "../scripts/main.wren";
import { defineCanvas } from "./modules/canvas.js";
import { defineTimer } from "./modules/timer.js";
import { Scheduler } from "./run/scheduler.js";
import { Stage } from "./run/stage.js";
import { CanvasView } from "./ui/canvas-view.js";

const MAX_OUTPUT_LENGTH = 100_000;

let output = "";
const print = (text) => {
  output = (output + text).slice(-MAX_OUTPUT_LENGTH);
};

let lastError = "";
function showError(error) {
  const text = `${formatError(error)}\n`;
  if (text !== lastError) print(text);
  lastError = text;
  // The frames go on, so that the next save can mend the program.
  return true;
}

const scheduler = new Scheduler(() => {}, showError);
const stage = new Stage(scheduler);
const vm = new VM(withStd({ writeFn: print }));
defineCanvas(vm, stage);
defineTimer(vm, scheduler);
scheduler.run(() => script.runAsync(vm));

const view = new CanvasView(document.querySelector("#stage"), document.querySelector("canvas"));
const log = document.querySelector("pre");
requestAnimationFrame(function frame() {
  requestAnimationFrame(frame);
  const picture = stage.takePicture();
  if (picture) view.show(picture);
  if (stage.wantsKeys) view.listen(true);
  if (log.textContent !== output) log.textContent = output;
  stage.tick(view.takeInput());
});
