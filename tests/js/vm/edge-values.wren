// Tries each built-in that generated code does itself on every pair of awkward values.

import "random" for Random

var values = [
  0, -0, 1, -1, 9, 10, 2.5, -2.5, 0.49999999999999994, 2147483648, 4294967295, 4294967296, 9007199254740993,
  1e19, -1e19, 1 / 0, -1 / 0, 0 / 0, null, true, "", "a", "é", "x" * 115, "x" * 116, 1..2
]

var operations = [
  Fn.new {|a, b| "%(a)%(b)" },
  Fn.new {|a, b| a.toString },
  Fn.new {|a, b| a + b },
  Fn.new {|a, b| a % b },
  Fn.new {|a, b| a.pow(b) },
  Fn.new {|a, b| [a.clamp(b, 9), 3.clamp(a, b)] },
  Fn.new {|a, b| [a.round, a.floor, a.abs, a.min(b), a.max(b)] },
  Fn.new {|a, b| [~a, a & b, a << b, a >> b] },
  Fn.new {|a, b| [a == b, a != b, a == "a", a is Num, !a] },
  Fn.new {|a, b| a is b },
  Fn.new {|a, b| [[1, 2, 3].iterate(a), "aéb".iterate(a), {1: 2, 3: 4}.iterate(a), (1...10).iterate(a)] },
  Fn.new {|a, b| [a.sign, 1 / a.fraction, a.isInteger, a.isInfinity, a.isNan, a.cbrt, a.log2, Num.tau] },
  Fn.new {|a, b| [a % 0.1, 1 / (a % 1.25), 7.3 % a, (a * 1e7) % Num.tau] },
  Fn.new {|a, b| [a.type, a.type.name, a.type.supertype, Object.same(a, b), Object.same(a, "a" + "")] },
  Fn.new {|a, b| [1 / (a..b).min, 1 / (a...b).max, (a..b).from, (a..b).to, (a...b).isInclusive] },
  Fn.new {|a, b| [String.fromCodePoint(a).bytes.toList, String.fromByte(a).bytes[0]] },
  Fn.new {|a, b| [a.count, a.startsWith(b), a.endsWith(b), a.contains(b), a.indexOf(b)] },
  Fn.new {|a, b| "aéxaa0123456789a".indexOf(a is Num ? "a" : a, b) },
  Fn.new {|a, b| "0123456789"[a..b] + "012345678é"[a..b] },
  Fn.new {|a, b| "0123456789"[a...b] },
  Fn.new {|a, b| (0..9).toList[a..b] },
  Fn.new {|a, b| (0..9).toList[a...b] },
  Fn.new {|a, b| List.filled(a is Num && a > 99 ? 17 : a, b) },
  Fn.new {|a, b| [1, 2].take(a).toList },
  Fn.new {|a, b|
    var list = [0, "a" + "", a, "é", 1..2]
    return [list.indexOf(b), list.contains(b), list.remove(b), list]
  },
  Fn.new {|a, b|
    var list = (0..9).toList
    list.add(10)
    list.insert(a, "new")
    return [list.removeAt(b), list.toList, list.clear(), list]
  },
  Fn.new {|a, b|
    var map = Map.new()
    map[a] = 1
    return [map.remove(b), map.toString, map.clear(), map]
  },
  Fn.new {|a, b|
    var random = Random.new([a, 2, 3])
    return [random.float(), random.int(), random.int(b)]
  },
  Fn.new {|a, b|
    var fiber = Fiber.new(b == "a" ? b : Fn.new {|error| Fiber.abort(error) })
    return [fiber.try(a), fiber.error, fiber.isDone]
  },
  Fn.new {|a, b| "aéb"[a] },
  Fn.new {|a, b| [1, 2].removeAt(a) },
  Fn.new {|a, b|
    var list = [1, 2, 3]
    list.swap(a, b)
    return list
  },
  Fn.new {|a, b|
    var map = {0: 1, 1: 2, -1: 3, 9: 4, 10: 5, 2.5: 6, "": 7, "a": 8}
    return [map.remove(a), map.containsKey(a), map[b], map]
  },
  Fn.new {|a, b|
    var seen = []
    for (n in a..b) {
      if (seen.count == 3) break
      seen.add(n)
    }
    return seen
  }
]

for (operation in operations) {
  for (a in values) {
    for (b in values) {
      // Ordinary values in between keep the code specialised for those.
      for (n in 1..3) Fiber.new { operation.call(n - 1, n) }.try()
      System.print(Fiber.new { operation.call(a, b) }.try())
    }
  }
}
