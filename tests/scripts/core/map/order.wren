System.print({"a": 1, "b": 2, "c": 3, 1: 2, true: 3, false: 0, null: 4, (1..2): 5, Num: 6}) // expect: {false: 0, c: 3, Num: 6, b: 2, 1: 2, 1..2: 5, a: 1, true: 3, null: 4}
System.print({"é": 1, "漢字": 2, "ß": 3, "": 4}) // expect: {é: 1, 漢字: 2, : 4, ß: 3}

var map = {}
for (i in 0...40) map[i] = i
System.print(map.keys.join(" ")) // expect: 2 15 38 5 11 14 27 30 34 6 10 13 16 19 22 25 28 31 36 35 7 0 4 9 12 17 20 23 26 29 32 1 3 8 18 21 24 37 33 39
for (i in 0...30) map.remove(i)
for (i in 50..53) map[i] = i
System.print(map.keys.join(" ")) // expect: 31 36 39 35 53 38 50 32 37 30 34 52 51 33
