// What a host commonly does, for hosts that lack globals or mix realms. It uses none beyond the language's own.

export const EXPECTED = {
  output: "café ☕\n😀\n",
  text: "é😀".repeat(40),
  invalid: [255, 97],
  fromBytes: 42,
  called: 6,
  collections: [3, 1, 2],
  caught: "Failed: é",
  error: ["runtime", "No: é", 2],
  limit: "Time limit exceeded.",
  awaited: 500000500001,
};

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

export async function useEveryday(Wren) {
  let output = "";
  const vm = new Wren.VM({ writeFn: (text) => (output += text) });
  const fail = () => {
    throw new Error("Failed: é");
  };
  vm.defineModule("main", { Host: { fail, later: async () => 1 } });
  vm.run('System.print("café ☕")\nfor (byte in "😀\\n".bytes) System.write(String.fromByte(byte))');
  const { kind, message, line } = thrownBy(() => vm.run('\nFiber.abort("No: é")'));
  const count = vm.eval("Fn.new {|collection| collection.count }");
  const outcome = {
    output,
    text: vm.eval("Fn.new {|text| text * 2 }")("é😀".repeat(20)),
    invalid: [...vm.eval('"\\xffa"')],
    fromBytes: vm.run(Uint8Array.from("return 42", (unit) => unit.charCodeAt(0)).buffer),
    called: vm.eval("Fn.new {|f| f.call(3) }")((n) => 2 * n),
    collections: [count([1, 2, 3]), count(new Map([[1, 2]])), count({ a: 1, b: 2 })],
    caught: vm.eval("Fiber.new { Host.fail() }.try()"),
    error: [kind, message, line],
    limit: thrownBy(() => new Wren.VM({ timeLimit: 20 }).run("while (true) {}")).message,
    awaited: await vm.runAsync("var sum = Host.later()\nfor (i in 1..1e6) sum = sum + i\nreturn sum"),
  };
  vm.free();
  return outcome;
}

/** Runs long enough to pause for the event loop many times. */
export const LONG_RUN = "var n = 0\nfor (i in 0...2e7) n = n + 1\nreturn n";
