var makeCounter = Fn.new {
  var n = 0
  return [Fn.new { n = n + 1 }, Fn.new { Fn.new { n }.call() }]
}
var first = makeCounter.call()
var second = makeCounter.call()
first[0].call()
first[0].call()
System.print([first[1].call(), second[1].call()]) // expect: [2, 0]
