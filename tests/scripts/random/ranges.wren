import "random" for Random
var random = Random.new(99)
System.print([random.float(), random.float(10), random.float(-3, 3)]) // expect: [0.98024153030627, 6.3909350123804, 0.8959850576842]
System.print([random.int(), random.int(10), random.int(-10), random.int(100, 200)]) // expect: [1039963715, 1, -10, 106]
System.print(Fiber.new { random.int("6") }.try()) // expect: Right operand must be a number.
