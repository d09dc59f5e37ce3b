var list = [
  3,
  1 +
    1,
]
var doubled = list
  .map {|n| n * 2 }
  .toList
System.print(doubled) // expect: [6, 4]
System.print(list[0]
  .toString.
  count) // expect: 1
System.print(true &&
  false ?
  "yes" :
  "no") // expect: no
System.print(1 /* a /* nested */
  comment is not a newline */ + 1) // expect: 2
System.print("%(
  list.count
)") // expect: 2
