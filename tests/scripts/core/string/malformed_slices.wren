// A byte that starts a broken sequence is kept as it is.
System.print("\xffa\xc3"[0..-1].bytes.toList) // expect: [255, 97, 195]
System.print("a\xffb".split("b")[0].bytes.toList) // expect: [97, 255]
