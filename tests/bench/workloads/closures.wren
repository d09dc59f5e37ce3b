// Closures, and chains of lazy sequences.

var makeCounter = Fn.new {|step|
  var count = 0
  return Fn.new { count = count + step }
}

var total = 0
for (i in 1..100000) {
  var counter = makeCounter.call(i % 5)
  counter.call()
  counter.call()
  total = total + counter.call()
}
System.print(total) // expect: 600000

var compose = Fn.new {|first, second| Fn.new {|x| second.call(first.call(x)) } }
var pipeline = (1..10).map {|n| Fn.new {|x| x + n } }.reduce(compose)
var piped = 0
for (i in 1..50000) piped = pipeline.call(piped)
System.print(piped) // expect: 2750000

var numbers = (1..1000).toList
var sum = 0
var matches = 0
for (divisor in 2..400) {
  sum = sum + numbers.
      where {|n| n % divisor != 0 }.
      map {|n| n * n }.
      skip(10).
      take(900).
      reduce(0) {|a, b| a + b }
  matches = matches + (1..1000).count {|n| n > divisor * 2 }
  if (numbers.all {|n| n > 0 } && numbers.any {|n| n == divisor * 5 }) matches = matches + 1
  numbers.map {|n| n + divisor }.toList.each {|n| sum = sum - n }
}
System.print(sum) // expect: 101948020397
System.print(matches) // expect: 238801
