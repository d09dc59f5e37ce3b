// Long strings share their bytes, and what is known about them. None of that may show.
var plainCount = Fn.new {|text| text.reduce(0) {|count, character| count + 1 } }

for (unit in ["abc", "aé𝄞"]) {
  var whole = unit * 90
  var text = whole
  var mismatches = 0
  var at = 0
  while (text.count > 0) {
    if (text.count != plainCount.call(text) || text != whole[at..-1]) mismatches = mismatches + 1
    at = at + text[0].bytes.count
    text = text[1..-1]
  }
  System.print([mismatches, at]) // expect: [0, 270]
}
// expect: [0, 630]

// Extending a slice leaves its source, and other slices, as they were.
var source = "x" * 200 + "1" + "2"
var head = source[0..-2]
var tail = source[10..-1]
var extended = [head + "a", tail + "b", tail + "c", source + "d"]
System.gc()
System.print(extended.map {|text| text[-3..-1] }.toList) // expect: [x1a, 12b, 12c, 12d]
System.print([source, head, tail].map {|text| text[-2..-1] }.toList) // expect: [12, x1, 12]

// A slice outlives its source, and is a key like any other string.
var keys = {("y" * 300)[100..-1]: "found"}
System.gc()
System.print(keys["y" * 200]) // expect: found

// A stray continuation byte is dropped from a slice, however long.
var broken = "\x80" + "z" * 200 + "\x80z"
System.print(broken.count) // expect: 202
System.print([broken[1..200].count, broken[1..-1].bytes.count]) // expect: [200, 201]
