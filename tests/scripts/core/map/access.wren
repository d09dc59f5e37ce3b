var map = {"a": 1, 2: null}
System.print([map["a"], map["b"], map.count, map.containsKey(2), map.containsKey(3)]) // expect: [1, null, 2, true, false]
System.print(map[1..2] = "range") // expect: range
System.print(map[1..2]) // expect: range
System.print([map.remove("a"), map.remove("a"), map.count]) // expect: [1, null, 2]
System.print(map.clear()) // expect: null
System.print([map, map.isEmpty, Map.new()]) // expect: [{}, true, {}]
System.print(Fiber.new { map[[]] }.try()) // expect: Key must be a value type.
System.print(Fiber.new { map[{}] = 1 }.try()) // expect: Key must be a value type.
System.print(Fiber.new { map.containsKey(Fn.new {}) }.try()) // expect: Key must be a value type.
System.print(Fiber.new { map.remove([]) }.try()) // expect: Key must be a value type.
