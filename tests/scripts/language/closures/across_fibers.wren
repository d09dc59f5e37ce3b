var fiber = Fiber.new {
  var secret = "old"
  Fiber.yield(Fn.new {|value| secret = value })
  return secret
}
fiber.call().call("new")
System.print(fiber.call()) // expect: new
