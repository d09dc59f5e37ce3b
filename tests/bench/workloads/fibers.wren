// Fibers: a pipeline of generators, a round-robin scheduler, and short-lived fibers that catch errors.

var naturals = Fiber.new {
  var n = 0
  while (true) Fiber.yield(n = n + 1)
}

var runningSum = Fn.new {|source|
  return Fiber.new {
    var sum = 0
    while (true) {
      sum = (sum + source.call()) & 65535
      Fiber.yield(sum)
    }
  }
}

var pipeline = naturals
for (stage in 1..4) pipeline = runningSum.call(pipeline)
var last
for (i in 1..300000) last = pipeline.call()
System.print(last) // expect: 45408

class Worker {
  construct new(jobs) {
    _done = 0
    _fiber = Fiber.new {
      for (job in 1..jobs) work(job)
    }
  }

  done { _done }
  fiber { _fiber }

  work(job) {
    _done = _done + job
    Fiber.yield()
  }
}

var workers = (1..500).map {|i| Worker.new(2000 + i) }.toList
var busy = true
while (busy) {
  busy = false
  for (worker in workers) {
    if (worker.fiber.isDone) continue
    worker.fiber.call()
    busy = true
  }
}
System.print(workers.reduce(0) {|sum, worker| sum + worker.done }) // expect: 1271958500

var failures = 0
for (i in 1..200000) {
  var attempt = Fiber.new {
    if (i & 3 == 0) Fiber.abort("unlucky")
  }
  if (attempt.try() != null) failures = failures + 1
}
System.print(failures) // expect: 50000
