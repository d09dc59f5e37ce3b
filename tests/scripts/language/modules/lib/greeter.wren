// nontest
System.print("greeter runs once")
var Count = 0
class Greeter {
  static greet() { "greeting %(Count = Count + 1)" }
}
