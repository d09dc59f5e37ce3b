System.write("a")
System.write(1)
System.writeAll([2, [3]])
System.print() // expect: a12[3]
System.printAll(1..3) // expect: 123
