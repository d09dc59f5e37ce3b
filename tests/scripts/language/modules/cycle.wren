import "./lib/even" for Even
System.print([Even.test(10), Even.test(7)]) // expect: [true, false]
