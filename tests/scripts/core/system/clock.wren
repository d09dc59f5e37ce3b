var start = System.clock
System.gc()
System.print(start is Num && System.clock >= start) // expect: true
