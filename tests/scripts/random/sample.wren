import "random" for Random
var random = Random.new(5)
var list = (1..20).toList
System.print(random.sample(list)) // expect: 20
System.print(random.sample(list, 3)) // expect: [16, 9, 8]
System.print(random.sample(list, 20)) // expect: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20]
System.print(random.sample(list, 0)) // expect: []
System.print(Fiber.new { random.sample([]) }.try()) // expect: Not enough elements to sample.
System.print(Fiber.new { random.sample(list, 21) }.try()) // expect: Not enough elements to sample.
