import "random" for Random
System.print(Random.new(12345).float()) // expect: 0.61170465614228
System.print(Random.new([1, 2, 3]).float()) // expect: 0.062683106545593
System.print(Random.new("a long seed, past sixteen".codePoints).int()) // expect: 1514409434
System.print(Random.new(0).int()) // expect: 399828779
System.print(Fiber.new { Random.new([]) }.try()) // expect: Sequence cannot be empty.
System.print(Fiber.new { Random.new(["1"]) }.try()) // expect: Sequence elements must all be numbers.
System.print(Fiber.new { Random.new(null) }.try()) // expect: Seed must be a number or a sequence of numbers.
