var map = {"x": 1, "y": [2]}
System.print(map.keys.toList) // expect: [y, x]
System.print(map.values.toList) // expect: [[2], 1]
System.print(map.toList) // expect: [y:[2], x:1]
System.print(map.map {|entry| "%(entry.key)=%(entry.value)" }.join("&")) // expect: y=[2]&x=1
System.print([{}.iterate(null), map.iterate(-1), map.iterate(99)]) // expect: [false, false, false]
System.print(Fiber.new { map.iterate("x") }.try()) // expect: Iterator must be a number.
System.print(Fiber.new { map.iteratorValue(99) }.try()) // expect: Iterator out of bounds.
System.print(Fiber.new { map.iteratorValue(map.iterate(null) + 1 & 0) }.try()) // expect: Invalid map iterator.
