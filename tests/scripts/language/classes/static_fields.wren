class Ticket {
  construct new() { __issued = (__issued || 0) + 1 }
  static issued { __issued }
  static self { this }
}
class Pass is Ticket {}
System.print(Ticket.issued) // expect: null
Ticket.new()
Ticket.new()
System.print([Ticket.issued, Ticket.self]) // expect: [2, Ticket]
System.print(Fiber.new { Pass.issued }.try()) // expect: Pass metaclass does not implement 'issued'.
