// A multi-line string is the same whatever ends the lines.
var text = "a
b"
System.print(text.bytes.toList) // expect: [97, 10, 98]
System.print("""
é
""") // expect: é
