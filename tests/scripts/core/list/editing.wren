var list = [1]
System.print(list.add(2)) // expect: 2
System.print(list.insert(0, 0)) // expect: 0
System.print(list.insert(-1, 3)) // expect: 3
System.print(list.addAll(4..5)) // expect: 4..5
System.print(list.swap(0, -1)) // expect: null
System.print(list) // expect: [5, 1, 2, 3, 4, 0]
System.print(list.removeAt(-2)) // expect: 4
System.print([list.remove(2), list.remove(99)]) // expect: [2, null]
System.print(list) // expect: [5, 1, 3, 0]
System.print(Fiber.new { list.insert(6, 0) }.try()) // expect: Index out of bounds.
System.print(Fiber.new { list.removeAt(4) }.try()) // expect: Index out of bounds.
System.print(Fiber.new { list.swap(0, 9) }.try()) // expect: Index 1 out of bounds.
System.print(list.clear()) // expect: null
System.print(list.count) // expect: 0
