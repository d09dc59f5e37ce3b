var list = [1, 2]
System.print([list.iterate(null), list.iterate(0), list.iterate(1), list.iterate(-1), [].iterate(null)]) // expect: [0, 1, false, false, false]
System.print(Fiber.new { list.iterate(0.5) }.try()) // expect: Iterator must be an integer.
System.print(Fiber.new { list.iteratorValue(2) }.try()) // expect: Iterator out of bounds.
for (n in list) if (n < 4) list.add(n + 2)
System.print(list) // expect: [1, 2, 3, 4, 5]
