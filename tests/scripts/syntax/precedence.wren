System.print(2 + 3 * 4 - 10 / 5 % 3) // expect: 12
System.print(10 - 3 - 2) // expect: 5
System.print(-2.abs) // expect: -2
System.print(- -2) // expect: 2
System.print(1 / -0) // expect: -infinity
System.print(1..2 + 3) // expect: 1..5
System.print(1 | 6 ^ 3 & 2 << 0) // expect: 5
System.print(1 | 2 < 4) // expect: true
System.print(1 < 2 is Bool == true) // expect: true
System.print(true || false && false) // expect: true
System.print(false ? 1 : null ? 2 : 3) // expect: 3
var a
System.print(true ? a = 4 : 5) // expect: 4
System.print(false ? 6 : a = true ? 7 : 8) // expect: 7
System.print(a) // expect: 7
