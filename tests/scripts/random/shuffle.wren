import "random" for Random
var list = (1..10).toList
Random.new(5).shuffle(list)
System.print(list) // expect: [10, 9, 6, 3, 8, 7, 5, 2, 4, 1]
System.print(Random.new(5).shuffle([])) // expect: null
