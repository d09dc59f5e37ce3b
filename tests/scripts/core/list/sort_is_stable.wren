var pairs = (0...100).map {|i| [i * 7 % 5, i] }.toList
pairs.sort {|a, b| a[0] < b[0] }
var ranks = pairs.map {|pair| pair[0] * 1000 + pair[1] }.toList
System.print((1...100).all {|i| ranks[i - 1] < ranks[i] }) // expect: true

System.print([0, 1, -0, -1, 0].sort()) // expect: [-1, 0, -0, 0, 1]
System.print(([1, -0, 0] * 40).sort()[0..3]) // expect: [-0, 0, -0, 0]
