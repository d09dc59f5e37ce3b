var size = "module variable"
var Size = "capitalised"
class Box {
  construct new() {}
  size { "method" }
  report { [size, Size] }
  shadowed(size) { [size, this.size] }
}
System.print(Box.new().report) // expect: [method, capitalised]
System.print(Box.new().shadowed("parameter")) // expect: [parameter, method]
