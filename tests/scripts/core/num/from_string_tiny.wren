// Only overflow is an error.
System.print(Num.fromString("1e-310")) // expect: 1e-310
System.print(Num.fromString("1e-999")) // expect: 0
