var pair = Fn.new {|a, b| [a, b] }
System.print(pair.arity) // expect: 2
System.print(pair.call(1, 2)) // expect: [1, 2]
System.print(Fn.new {}.call()) // expect: null
System.print(Fiber.new { pair.call(1) }.try()) // expect: Function expects more arguments.
System.print(Fiber.new { Fn.new(1) }.try()) // expect: Argument must be a function.
