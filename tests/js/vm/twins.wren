// Random steps through what is written both in Go and as a support routine. Each function gives a trace of its steps.

import "random" for Random

foreign class Host {
  construct new() {}
  foreign echo(value)
  foreign static sum(a, b, c)
  foreign static fail(message)
}

class Twins {
  // The order of iteration shows where each entry lies, and so every probe, tombstone and rehash.
  static maps(random) {
    var trace = []
    var map = {}
    var range = [6, 40, 300][random.int(3)]
    for (step in 0...3000) {
      var n = random.int(range)
      var key = [n, n + 0.5, -n, "k%(n)", "a much longer key than most are %(n)", n..n][random.int(6)]
      var action = random.int(1000)
      if (action < 450) map[key] = step
      if (action >= 450 && action < 750) trace.add(map.remove(key))
      if (action >= 750) trace.add([map[key], map.containsKey(key), map.count])
      if (action > 990) trace.add(map.keys.toList)
      if (action == 999) map.clear()
    }
    return trace
  }

  // Each fiber acts on the others at random, so many steps are errors.
  static fibers(random) {
    var trace = []
    var fibers = List.filled(5, null)
    var root = Fiber.current
    var body = Fn.new {|first|
      for (step in 0..random.int(12)) {
        var other = fibers[random.int(5)]
        var action = random.int(20)
        if (action < 8) trace.add(Fiber.yield(step))
        if (action == 8) trace.add(Fiber.yield())
        if (action == 9 || action == 10) trace.add(other.call(step))
        if (action > 10 && action < 17) trace.add(other.try(step))
        if (action == 17) trace.add(other.try())
        if (action == 18) Fiber.abort("aborted at %(step)")
      }
      return first
    }
    var relay = Fiber.new {|n|
      while (true) n = root.transfer(n + 1)
    }
    for (step in 0...2000) {
      for (i in 0...5) if (!fibers[i] || fibers[i].isDone) fibers[i] = Fiber.new(body)
      var fiber = fibers[random.int(5)]
      trace.add([fiber.try(step), fiber.isDone, fiber.error, relay.transfer(step)])
    }
    return trace
  }

  static foreignCalls(random) {
    var trace = []
    var host = Host.new()
    for (step in 0...1000) {
      trace.add(host.echo([step, "s%(step)", null, true, [step]][random.int(5)]))
      trace.add(Host.sum(step, host.echo(1), random.int(9)))
      if (random.int(10) == 0) trace.add(Fiber.new { Host.fail("failed at %(step)") }.try())
    }
    return trace
  }
}
