var main = Fiber.current
Fiber.new { main.transferError("Sent over.") }.transfer() // expect runtime error: Sent over.
