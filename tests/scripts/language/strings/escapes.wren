System.print("\0\a\b\e\f\n\r\t\v\"\\\x41".bytes.toList) // expect: [0, 7, 8, 27, 12, 10, 13, 9, 11, 34, 92, 65]
System.print("\u00e9\U0001F600") // expect: é😀
System.print("""raw \n %(1) "quoted" """.count) // expect: 21
