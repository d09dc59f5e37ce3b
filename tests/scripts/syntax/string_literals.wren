System.print("\0\a\b\e\f\n\r\t\v\"\%\\".bytes.toList) // expect: [0, 7, 8, 27, 12, 10, 13, 9, 11, 34, 37, 92]
System.print("\xff\u00e9\U0001F426".bytes.toList) // expect: [255, 195, 169, 240, 159, 144, 166]
System.print("\ud800".bytes.toList) // expect: [237, 160, 128]

System.print("""\n %(1) "quoted" """.count) // expect: 17
System.print("""
  indented
  """ == "  indented") // expect: true
System.print("""first
last""" == "first\nlast") // expect: true
System.print("""
""".count) // expect: 0
