// Long strings built from the same start must not disturb each other.
var stem = "x" * 200 + "y"
stem = stem + "z"
var first = stem + "1"
var second = stem + "2"
System.print([stem[-2..-1], first[-2..-1], second[-2..-1], (first + first).count]) // expect: [yz, z1, z2, 406]
