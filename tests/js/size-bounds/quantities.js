// Data of a given size. Each quantity has the body of a Wren function of n, and what that gives.

const triangle = (n) => (n * (n - 1)) / 2;

export const quantities = {
  "bytes of a string": {
    most: 9 << 20,
    body: `var text = "a" * n
      var half = "a" * (n / 2).floor
      var joined = half + "a" * (n - half.bytes.count)
      var longer = joined + "b"
      var other = "%(joined)c"
      return [joined == text, longer == other, longer[-1], other[n], {text: 1}[joined], longer.indexOf("b"), "%(n)%(text)".count]`,
    result: (n) => [true, false, "b", "c", 1, n, n + String(n).length],
  },

  "elements of a list": {
    most: 1 << 20,
    body: `var all = []
      for (i in 0...n) all.add([i])
      var copy = all + List.filled(n, [1])
      copy.insert(n, [5])
      if (n > 200) System.gc()
      var sum = 0
      while (copy.count > 0) sum = sum + copy.removeAt(-1)[0]
      return [sum, all.count]`,
    result: (n) => [triangle(n) + n + 5, n],
  },

  "keys of a map": {
    most: 1 << 17,
    body: `var map = {}
      for (i in 0...n) map[i % 2 == 0 ? i : "%(i)"] = i
      var sum = 0
      for (entry in map) sum = sum + entry.value
      var count = map.count
      for (i in 0...n) sum = sum - map.remove(i % 2 == 0 ? i : "%(i)")
      return [count, sum, map.count]`,
    result: (n) => [n, 0, 0],
  },

  "frames of a fiber": {
    most: 1 << 18,
    declarations: "class Deep {\n static dive(n) { n == 0 ? Fiber.yield(0) : dive(n - 1) + 1 }\n}",
    body: `var fiber = Fiber.new { Deep.dive(n) }
      fiber.call()
      if (n > 200) System.gc()
      return [fiber.call(1)]`,
    result: (n) => [n + 1],
  },

  "fibers that wait": {
    most: 1 << 16,
    declarations: `class Chain {
      static wait(n) { n == 0 ? Fiber.abort("end") : Fiber.new { wait(n - 1) }.call() }
    }`,
    body: "return [Fiber.new { Chain.wait(n) }.try()]",
    result: () => ["end"],
  },

  superclasses: {
    most: 1 << 14,
    declarations: `class Root {\n construct new() {}\n name { "root" }\n}
      var Extend = Fn.new {|parent|
        class Child is parent {\n construct new() {}\n}
        return Child
      }`,
    body: `var last = Root
      for (i in 0...n) last = Extend.call(last)
      return [last.new() is Root, Root.new() is last, last.new() is Num, last.new().name]`,
    result: (n) => [true, n === 0, false, "root"],
  },

  "bits of a number": {
    most: 64,
    body: `var edge = 2.pow(n)
      var seen = []
      for (from in [1, edge - 2]) {
        var turns = 0
        for (i in from..from + 3) {
          seen.add((i + 2000000000) % 1000)
          seen.add(i >> 1)
          if ((turns = turns + 1) == 4) break
        }
      }
      return seen`,
    result(n) {
      const seen = [];
      for (const from of [1, 2 ** n - 2]) {
        for (let i = from, turns = 0; i <= from + 3 && turns < 4; i++, turns++) {
          seen.push((i + 2e9) % 1000, i >>> 1);
        }
      }
      return seen;
    },
  },
};
