import "./lib/greeter" for Greeter, Count as Initial // expect: greeter runs once
import "./lib/../lib/greeter"
System.print(Greeter.greet()) // expect: greeting 1
{
  import "./lib/greeter" for Count
  System.print([Initial, Count]) // expect: [0, 1]
}
