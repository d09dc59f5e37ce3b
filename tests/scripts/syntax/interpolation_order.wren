// Every part is evaluated before any is converted.
class Loud {
  construct new(name) {
    _name = name
    System.print("new " + name)
  }
  toString {
    System.print("toString " + _name)
    return _name
  }
}
System.print("%(Loud.new("a"))-%(Loud.new("b"))")
// expect: new a
// expect: new b
// expect: toString a
// expect: toString b
// expect: a-b

var list = []
System.print("%(list) %(list.add(1))") // expect: [1] 1
System.print("%(null)%(true)%(1.5)%("%((1))")") // expect: nulltrue1.51
