System.print([2 + 3 * 4, 2 - 3 - 4, -2.abs, 7 % 4 * 2, 1 + 1..2 * 2]) // expect: [14, -5, -2, 6, 2..4]
System.print([1 << 2 + 1, 6 & 3 | 8, 1 | 2 ^ 3, 1 < 2 == true, 1 is Num == true]) // expect: [8, 10, 1, true, true]
System.print([true || false && false, false ? 1 : true ? 2 : 3]) // expect: [true, 2]
