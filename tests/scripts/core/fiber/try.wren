var inner = Fiber.new { Fiber.abort(["any", "value"]) }
var outer = Fiber.new { inner.call() }
System.print(outer.try()) // expect: [any, value]
System.print([inner.error, outer.error, inner.isDone]) // expect: [[any, value], [any, value], true]
System.print(Fiber.new { inner.call() }.try()) // expect: Cannot call an aborted fiber.
System.print(Fiber.new {|n| n + 1 }.try(1)) // expect: 2
System.print(Fiber.new { Fiber.abort(null) && "null is no error" }.try()) // expect: null is no error
