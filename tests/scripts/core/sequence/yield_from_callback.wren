var fiber = Fiber.new { [1, 2].map {|n| Fiber.yield(n) }.join("+") }
System.print([fiber.call(), fiber.call("a"), fiber.call("b")]) // expect: [1, 2, a+b]
