var main = Fiber.current
var other = Fiber.new {|greeting|
  var reply = main.transfer(greeting + "!")
  main.transfer(reply * 2)
}
System.print(other.transfer("hi")) // expect: hi!
System.print(other.transfer(4)) // expect: 8
System.print(other.isDone) // expect: false
