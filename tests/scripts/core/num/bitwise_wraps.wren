// Operands wrap modulo 2^32, and shift counts modulo 32.
System.print(-2 | 0) // expect: 4294967294
System.print(-5.5 & 255) // expect: 251
System.print(4294967299 | 0) // expect: 3
System.print((2.pow(63) + 2048) | 0) // expect: 2048
System.print(1e300 | 0) // expect: 0
System.print(1 << 33) // expect: 2
System.print(256 >> -28) // expect: 16
System.print([Num.nan | 0, Num.infinity | 0, ~-1]) // expect: [0, 0, 0]
