import "nest" for Nest

// An error ends its fiber. try() hands you the error.
var error = Fiber.new { 1 + "one" }.try()
System.print("Caught: %(error)")

// Fiber.abort raises your own, which can be any value.
var nest = Nest.new(2)
var laying = Fiber.new {
  while (true) nest.lay()
}
laying.try()
System.print("Caught: %(laying.error)")

// Compile errors are underlined as you type.
// Remove the slashes from the next line to see one.
// var = 3

// Nothing catches this last error, so it ends the run.
// Click a line of the stack trace to go there.
System.print("One more egg, on purpose...")
nest.lay()
