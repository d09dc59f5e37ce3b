class Broken {
  construct new() {}
  toString { 1 }
}
var result = System.print(3) // expect: 3
System.print(result + 1) // expect: 4
System.print(Broken.new()) // expect: [invalid toString]
