var readers = []
for (i in 1..3) {
  var square = 0
  readers.add(Fn.new { [i, square] })
  square = i * i
}
System.print(readers.map {|read| read.call() }.toList) // expect: [[1, 1], [2, 4], [3, 9]]
