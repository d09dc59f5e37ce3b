System.print(007) // expect: 7
System.print(0xfF) // expect: 255
System.print(1E3 + 25e-1) // expect: 1002.5
System.print(9007199254740993 == 9007199254740992) // expect: true
System.print(0x20000000000001 == 0x20000000000000) // expect: true
System.print(0x10000000000000000 == 2.pow(64)) // expect: true
System.print(5e-324 > 0) // expect: true
System.print(1e-400) // expect: 0

// A hexadecimal literal at the end of a line does not shift later lines.
var mask = 0xff
mask.nope // expect runtime error: Num does not implement 'nope'.
