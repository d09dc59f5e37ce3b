System.print([3, -1, 2.5, 1e9, -7, 0].sort()) // expect: [-7, -1, 0, 2.5, 3, 1000000000]
System.print([3, 1, 2].sort {|a, b| a > b }) // expect: [3, 2, 1]
System.print([2, 1, 2, 1, 3, 0, 3, 1].sort {|a, b| a <= b }) // expect: [0, 1, 1, 1, 2, 2, 3, 3]
System.print([].sort()) // expect: []
System.print(Fiber.new { [1, 2].sort("up") }.try()) // expect: Comparer must be a function.
System.print(Fiber.new { ["b", "a"].sort() }.try()) // expect: String does not implement '<(_)'.
