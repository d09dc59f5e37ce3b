// A fiber is a function that can pause with Fiber.yield,
// and carry on from the same place when it is next called.
var fibonacci = Fiber.new {
  var pair = [0, 1]
  while (true) {
    Fiber.yield(pair[0])
    pair = [pair[1], pair[0] + pair[1]]
  }
}
System.print((1..12).map { fibonacci.call() }.join(" "))

// Values travel both ways: yield returns what call was given.
var average = Fiber.new {|first|
  var total = first
  var count = 1
  while (true) {
    total = total + Fiber.yield(total / count)
    count = count + 1
  }
}
for (score in [10, 20, 60]) {
  System.print("After %(score), the average is %(average.call(score)).")
}

// Fibers that take turns are a tiny scheduler.
var chore = Fn.new {|name, steps|
  return Fiber.new {
    for (step in steps) {
      System.print("  %(name): %(step)")
      Fiber.yield()
    }
  }
}

var queue = [
  chore.call("Wren", ["finds moss", "weaves it", "moves in"]),
  chore.call("Robin", ["digs", "eats a worm"])
]
System.print("A busy morning:")
while (!queue.isEmpty) {
  var fiber = queue.removeAt(0)
  fiber.call()
  if (!fiber.isDone) queue.add(fiber)
}
System.print("All done.")
