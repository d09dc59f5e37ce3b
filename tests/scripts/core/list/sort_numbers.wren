// Long lists of numbers take a route of their own.
import "random" for Random
var random = Random.new(7)
var makers = [
  Fn.new { random.int(50) },
  Fn.new { random.int(-100000, 100000) },
  Fn.new { random.float(-1, 1) * 10.pow(random.int(-9, 9)) },
  Fn.new { random.sample([-1 / 0, 1 / 0, 2]) }
]
for (make in makers) {
  var list = (1..150).map { make.call() }.toList
  var byComparer = list.toList.sort {|a, b| a < b }
  list.sort()
  System.print((0...150).all {|i| list[i] == byComparer[i] })
}
// expect: true
// expect: true
// expect: true
// expect: true
