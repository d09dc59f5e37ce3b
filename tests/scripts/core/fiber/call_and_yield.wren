var fiber = Fiber.new {|first|
  var second = Fiber.yield(first + 1)
  Fiber.yield()
  return second * 2
}
System.print([fiber.call(1), fiber.isDone, fiber.call(5), fiber.call(), fiber.isDone]) // expect: [2, false, null, 10, true]
System.print(Fiber.new { fiber.call() }.try()) // expect: Cannot call a finished fiber.
System.print(Fiber.new { Fiber.current.call() }.try()) // expect: Fiber has already been called.
System.print(Fiber.new { Fiber.new {|a, b| a } }.try()) // expect: Function cannot take more than one parameter.
