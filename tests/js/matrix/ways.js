// The ways across. Each calls the script's `Make`, takes its value to JavaScript and back, and leaves that in `Got`.

/** A way that a script takes, through the carrier of some module, which the source calls `Via`. */
const script = (source, details) => ({
  covers: [],
  hasCarrier: source.includes("Via"),
  isAsync: true,
  travel: (world, via, before) =>
    world.vm.runAsync(`{\n${before}\n${source.replaceAll("Via", via)}\n}`, { signal: world.controller.signal }),
  ...details,
});

/** The same, in a synchronous run. */
const atOnce = (source, details) =>
  script(source, {
    isAsync: false,
    travel: (world, via, before) => world.vm.run(`{\n${before}\n${source.replaceAll("Via", via)}\n}`),
    ...details,
  });

/** A way on which the host asks for the value, given the source of an expression that makes it. */
const host = (covers, ask, details) => ({
  covers,
  async travel(world, _via, before) {
    const { vm } = world;
    const value = await ask(vm, `Fn.new {\n${before}\nreturn Make.call()\n}`, { signal: world.controller.signal });
    world.meanwhile();
    vm.get("Keep")(value);
  },
  ...details,
});

/** An instance whose method, getter and setter call a function. */
const objectAround = (vm, maker) =>
  vm.run(`{
    class Around {
      construct new(make) { _make = make }
      make() { _make.call() }
      made { _make.call() }
      made=(value) { Got = value }
    }
    return Around.new(${maker})
  }`);

const ASYNC = { isAsync: true };
/** An error of `Make` is caught in the same place as the one that carries the value. */
const CATCHES = { catches: true };

export const WAYS = {
  "the result of run": host(["run"], (vm, maker) => vm.run(`return ${maker}.call()`)),
  "the result of eval": host(["eval"], (vm, maker) => vm.eval(`${maker}.call()`)),
  "the result of runAsync": host(["runAsync"], (vm, maker, run) => vm.runAsync(`return ${maker}.call()`, run), ASYNC),
  "the result of evalAsync": host(["evalAsync"], (vm, maker, run) => vm.evalAsync(`${maker}.call()`, run), ASYNC),
  "the result of a function": host([], (vm, maker) => vm.eval(maker)()),
  "the result of a method": host(["Reference.call"], (vm, maker) => objectAround(vm, maker).call("make")),
  "the result of callAsync": host(
    ["Reference.callAsync"],
    (vm, maker, run) => objectAround(vm, maker).callAsync("make", run),
    ASYNC,
  ),
  "a getter and a setter": host(["Reference.get", "Reference.set", "Reference.send"], (vm, maker) => {
    const object = objectAround(vm, maker);
    object.set("made", object.get("made"));
    object.send("made=(_)", vm.get("Got"));
    return vm.get("Got");
  }),
  "a variable": host(["get", "set"], (vm, maker) => {
    vm.run(`Got = ${maker}.call()`);
    vm.set("Got", vm.get("Got"));
    return vm.get("Got");
  }),
  "an error that the host catches": host(["WrenError"], (vm, maker) => {
    try {
      return vm.run(`Fiber.abort([${maker}.call()])`);
    } catch (error) {
      if (error.kind === "limit") throw error;
      return error.value[0];
    }
  }),
  "a sequence that the host walks": host(
    ["Reference.iterator"],
    (vm, maker) => [...vm.eval(`[${maker}].map {|make| make.call() }`)][0],
  ),

  "an argument": atOnce("Got = Via.echo(Make.call())", { covers: ["defineModule"] }),
  "an element of an argument": atOnce('Got = Via.echo({"all": [Make.call()]})["all"][0]', { covers: ["maps"] }),
  slots: atOnce("Got = Slots.echo(Make.call())", { covers: ["getSlotValue", "setSlotValue"] }),
  "a field": atOnce("Via.value = Make.call()\nGot = Via.value"),
  "the result of a callback": atOnce("Got = Via.call(Make)", { covers: ["borrow"] }),
  "the argument of a callback": atOnce("Via.pass(Make.call(), Keep)", { covers: ["function.send"] }),
  "an error in a callback": atOnce("Got = Fiber.new { Via.guard { Fiber.abort(Make.call()) } }.try()", CATCHES),
  "the host's iterator": atOnce("for (each in Via.stream(Make.call())) Got = each"),
  "the script's iterator": atOnce("Got = Via.first([0].map {|n| Make.call() })"),
  "the conversion hooks": atOnce("Got = Via.echo(Parcel.new(Make))[0]", { covers: ["toJS", "toWren"] }),
  "a call with a buffer": {
    ...atOnce("Got = Via.paint(Pixels, Make.call())\nif (Pixels[0] != 7) Got = null", { covers: ["newBuffer"] }),
    prepare: ({ vm }) => vm.set("Pixels", vm.newBuffer(Uint8Array, 4)),
  },

  "a promise": script("Got = Via.echoLater(Make.call())"),
  "a callback that is made later": script("Got = Via.callLater(Make)"),
  "a child run": script("Got = Via.runNow(Make)", { covers: ["function.callAsync"] }),
  "a child run that starts later": script("Got = Via.runLater(Make)"),
  "a grandchild": script("Got = Via.runLater { Via.runLater(Make) }"),
  "a rejection": script("Got = Fiber.new { Via.guardLater { Fiber.abort(Make.call()) } }.try()", CATCHES),
  "an asynchronous iterator": script("for (each in Via.streamLater(Make.call())) Got = each"),
  "a scheduled fiber": script("Declared.schedule { Got = Via.echo(Make.call()) }\nHost.tick()", {
    covers: ["schedule"],
  }),
  "an import that is loaded later": {
    ...script('import "late" for Value\nGot = Via.echo(Value)', { covers: ["loadModuleFn"] }),
    prepare: ({ vm }) => vm.unload("late"),
  },
};
