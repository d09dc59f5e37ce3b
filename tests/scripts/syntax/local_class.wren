// A local class's variable is null in its superclass clause, and set afterwards.
{
  var read
  var base = Fn.new {|f|
    read = f
    System.print(f.call()) // expect: null
    return Object
  }
  class Local is (base.call { Local }) {}
  System.print(read.call()) // expect: Local
}

// Each run of a class statement has its own static fields, as has a nested class.
var make = Fn.new {
  class Counter {
    static next { __count = (__count || 0) + 1 }
    static inner {
      class Inner {
        static count { __count }
      }
      return Inner.count
    }
  }
  return Counter
}
var first = make.call()
first.next
System.print([first.next, make.call().next, first.inner]) // expect: [2, 1, null]
