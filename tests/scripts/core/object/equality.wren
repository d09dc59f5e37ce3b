class Token {
  construct new() {}
}
var token = Token.new()
System.print(token == token) // expect: true
System.print(token == Token.new()) // expect: false
System.print(token != Token.new()) // expect: true
System.print(!token) // expect: false
System.print([] == []) // expect: false
System.print("ab" == "a" + "b") // expect: true
System.print(1 == "1") // expect: false
System.print(null == false) // expect: false
System.print((1..2) == (1..2)) // expect: true
System.print((1..2) != (1...2)) // expect: true
