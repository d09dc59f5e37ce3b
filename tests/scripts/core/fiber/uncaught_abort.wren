Fiber.new {
  Fiber.abort("Nobody tried.") // expect runtime error: Nobody tried.
}.call()
