// Each pass through a loop has its own variables.
var readers = []
var writers = []
for (i in 1..3) {
  var tenfold = i * 10
  readers.add(Fn.new { [i, tenfold] })
  writers.add(Fn.new { i = -i })
}
writers[1].call()
System.print(readers.map {|f| f.call() }.toList) // expect: [[1, 10], [-2, 20], [3, 30]]

// Assigning the loop variable does not steer the loop.
var passes = 0
for (i in 0...3) {
  i = 100
  passes = passes + 1
}
System.print(passes) // expect: 3

// An assignment after the capture is seen, through any number of functions.
Fn.new {|word|
  var read = Fn.new { Fn.new { Fn.new { word } } }.call().call()
  word = "later"
  System.print(read.call()) // expect: later
  Fn.new { Fn.new { word = "inner" }.call() }.call()
  System.print(word) // expect: inner
}.call("first")

{
  var factorial
  factorial = Fn.new {|n| n < 2 ? 1 : n * factorial.call(n - 1) }
  System.print(factorial.call(5)) // expect: 120
}
