var samples = [3, 3.5, 1e300, 1 / 0, 0 / 0]
System.print(samples.map {|n| n.isInteger }.toList) // expect: [true, false, true, false, false]
System.print(samples.map {|n| n.isInfinity }.toList) // expect: [false, false, false, true, false]
System.print(samples.map {|n| n.isNan }.toList) // expect: [false, false, false, false, true]
