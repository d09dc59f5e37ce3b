package progen

import "slices"

// In a template, $ and a letter stand for generated code:
//
//	$n $b $s $l $m $o $f $a   an expression of that kind     $N $B $S ...   a variable of it, to assign
//	$k   an ordinary number   $e   an edge number            $w   a value that is no number
//	$v   a number variable    $i   a list index              $r   something to loop over
//	$C   a class              $R   a method's name           ${   a block of statements
//	$c   the hot loop's counter                              $T   a late value of that counter
//
// A template that is listed twice is picked twice as often.

// A kind is what an expression yields until it is surprised.
type kind byte

const (
	number   kind = 'n'
	boolean  kind = 'b'
	text     kind = 's'
	list     kind = 'l' // of at least three numbers
	table    kind = 'm' // a map to numbers
	object   kind = 'o'
	function kind = 'f' // anything with call(_)
	anything kind = 'a'
)

var kinds = []kind{number, boolean, text, list, table, object, function, anything}

var literals = map[kind][]string{
	number:   {"0", "1", "1", "2", "3", "7", "10", "31", "255", "1000", "(-1)", "(-3)", "0.5", "0.1", "(-2.75)"},
	boolean:  {"true", "false"},
	text:     {`"a"`, `"wren"`, `"12"`, `"née"`, `"𝄞 x"`},
	list:     {"[$k, $k, $k]", "[$k, $k, $k, $e]"},
	table:    {"({1: $k})", `({"a": $k, 0: $k})`},
	object:   {"Base.new($k)"},
	function: {"Fn.new {|x| x * $k }"},
	anything: {"null", "false", "$k", `"any"`},
}

var edgeNumbers = []string{
	"0", "(-0)", "(0/0)", "(-(0/0))", "(1/0)", "(-1/0)", "0.5", "(-0.5)", "1.5", "2.5", "(-1)", "32", "33",
	"2147483647", "2147483648", "(-2147483648)", "(-2147483649)", "4294967295", "4294967296", "4294967297.5",
	"0.49999999999999994", "4503599627370495.5", "4503599627370496", "4503599627370497", "4611686018427387904",
	"9007199254740991", "9007199254740992", "(-9007199254740992)", "9223372036854775808", "(-9223372036854775808)",
	"18446744073709551616", "1e21", "1e308", "(-1e308)", "Num.largest", "Num.smallest", "(Num.smallest / 1024)",
}

var wrongValues = []string{"null", "true", "false", "(1..3)", "Num", "$C.new($k)", "$C.new($k)", "$C.new($e)"}

var surprises = map[kind][]string{
	number:   {"$e", "$e", "$e", "$e", "$w", "$w", "$o", `Fiber.abort("surprise")`},
	boolean:  {"null", "0", "$e", `""`, "$o"},
	text:     {"$k", "$w", `""`},
	list:     {"$w", "[]", "[null, true, $o]", "$o", "({0: 1, 1: 2})"},
	table:    {"$w", "({})", "[1, 2, 3]"},
	object:   {"$w", "$k", "$C"},
	function: {"$w", "$o", "Fn.new { 1 }", "Fn.new {|x, y| y }", "Fiber.new {|x| x }", "Fiber.current"},
	anything: {"$e", "$w"},
}

var (
	indexes    = []string{"0", "1", "2", "-1", "-3", "($n & 1)", "($v & 255) % 3", "-1 - ($v & 1)"}
	badIndexes = []string{"3", "100", "-4", "-100", "0.5", "$e", "$e", "null", `"0"`, "true"}
)

var sequences = []string{
	"0..3", "0...3", "3..0", "3...0", "2...2", "2..2", "-1.5..1", "0.5...-2",
	"$v..$v", "$v...$v", "0...$n", "$n..0", "$n..$n", "$e..$e", "$e...$v", "$v..$e",
	"($v..$v)", "($b ? 1..3 : $l)", "($b ? 4...1 : $o)", "$l", "$l", "$m.values", "$s.bytes",
	"$s.codePoints", "$s.map {|each| each == \"a\" ? 1 : 2 }", "$m.map {|entry| entry.value }", "($v..$v).skip(1)",
	"0..($v & 3)", "($v & 3)...($v & 3)", "2147483645..2147483648", "4294967294...4294967297",
	"(1..4).map {|each| each * $v }", "(1..6).where {|each| each > $v }",
}

var arithmetic = []string{
	"($n + $n)", "($n + $n)", "($n - $n)", "($n * $n)", "($n / $n)", "($n % $n)",
	"($n + $k)", "($n - $k)", "($k - $n)", "($n * $k)", "($n / $k)", "($n % $k)",
	"($n +\n  $n)", "($n *\n  $n)", "(-$n)", "($b ? $n : $n)",
	"($n & $n)", "($n | $n)", "($n ^ $n)", "($n << $n)", "($n >> $n)", "(~$n)",
}

// wholeArithmetic strays to the edges of exact integers: past 2^32 and 2^53, below zero, and to negative zero.
var wholeArithmetic = []string{
	"($n + $n)", "($n - $n)", "($n * $n)", "($n * $n)", "($n % $n)", "(-$n)", "(~$n)", "($b ? $n : $n)",
	"($n & $n)", "($n | $n)", "($n ^ $n)", "($n << $n)", "($n >> $n)", "($n | 0)", "($n & 3)", "($n & 65535)",
	"($n % 3)", "($n % 1000003)", "($n % 4294967296)", "($n * 0)", "($n * 2097153)", "($n * 4294967295)",
	"($n + 4294967295)", "($n + 9007199254740000)", "($n - 1)", "(0 - $n)", "($n / 2).floor", "$n.abs", "$n.min($n)",
	"$c", "($c - $T)", "($c * $c)", "(1 / $n).sign",
	"((($n & 3) - 2) * ($n & 1))", "((($n & 7) - 4) % 2)", "(-($n & 1))", "(($n | 0) * ($n | 0) + 1)",
}

// widthEdges are where whole numbers stop fitting in so many bits. The last leaves room to count on exactly.
var widthEdges = []string{
	"0", "65536", "268435456", "1073741824", "2147483648", "2147483648", "3000000000", "4294967296", "4294967296",
	"4503599627370496", "9007199254740400",
}

// countingLoops count i up to about the variable to.
var countingLoops = []string{
	"for (i in from...to)", "for (i in from..to)", "for (i in (from..to).toList)", "for (i in [from..to][0])", "for (i in to...from)",
}

// counterUses go wrong if i is taken to be narrower than it is.
var counterUses = []string{
	"(i + 2000000000) % 1000", "(i + i) % 4294967295", "i * 4194303 % 1000003", "(i * 2097153 + 1) % 2", "(i | 0) + (i >> 1)",
	"(i & 4294967295) * 2097153", "(i + x) % 65521", "i * i + 1", "(i - from) * (to - i)", "(i + 4503599627370496) * 2 + 1", "(i + $n) % 1000",
}

var expressions = map[kind][]string{
	number: slices.Concat(arithmetic, arithmetic, []string{
		"($e % $n)", "($n % $e)", "($e * $n)", "($e | $n)", "($n << $e)", "($v + ($N = $n))",
		"$n.abs", "$n.floor", "$n.ceil", "$n.round", "$n.truncate", "$n.fraction", "$n.sign", "$n.abs.sqrt", "$n.sqrt",
		"$n.min($n)", "$n.max($n)", "$n.clamp($n, $n)", "$n.sin", "$n.cos", "$n.atan($n)", "$n.pow($k)",
		"$n.pow($n)", "$n.log", "$n.exp", "$n.tan", "$n.asin", "$n.acos", "$n.atan", "$n.cbrt", "$n.log2",
		"($k..$n).min", "($n...$k).max", "($n..$k).from", "Num.pi", "($n % 0.3)", "$s.indexOf($s, $i)",
		"$s.bytes.count", "$s.codePoints[0]", "Help.twice($f, $n)", "Help.twice(Fn.new {|each| each + $v }, $n)",
		"$l[$i]", "$l[$i]", "$l[$i]", "$l.count", "($l[$i] = $n)", "$l.indexOf($n)", "$l.reduce {|sum, next| sum + next }",
		"($m[$n & 7] || $n)", "($m[$s] || 0)", "$m.count", "$s.count", "$s.bytes[0]", "$s.indexOf($s)",
		"$o.$R($n)", "$o.$R($n)", "$o.$R($n)", "$o.\n  $R($n)", "$o.size", "($o.size = $n)", "($o - $n)", "$o[$n]",
		"$f.call($n)", "$f.call($n)", "$f.call($n)", "Help.number($a)", "Trace.see($n)",
	}),
	boolean: {
		"($n < $n)", "($n <= $n)", "($n > $n)", "($n >= $n)", "($n == $n)", "($n != $n)",
		"($n < $k)", "($n <= $k)", "($n > $k)", "($n >= $k)", "($n == $k)", "($n != $k)", "($k < $n)", "($n == $e)",
		"($c % 3 == 0)", "($c % 2 == 1)", "($c > $T)", "($v & 1 == 0)",
		"(!$b)", "(!($n < $n))", "($b && $b)", "($b || $b)", "($b == $b)", "$n.isNan", "$n.isInteger", "$n.isInfinity",
		"($a == $a)", "($a != $a)", "($a == null)", "(!$a)", "($a is Num)", "($a is String)", "($a is $C)", "($o is $C)",
		"($o < $n)", "($o == $o)", "($s == $s)",
		`($s == "a")`, `($s != "wren")`, `($a == "any")`, "($o != $o)", "(!$o)", "($a == $k..$k)", "($n == $a)",
		"$s.startsWith($s)", "$s.endsWith($s)", "Object.same($a, $a)", "[$s, $a, $s].contains($s)",
		"$s.contains($s)", "$m.containsKey($n & 7)", "$l.contains($n)",
	},
	text: {
		"($s + $s)", `"%($n)"`, `"%($s):%($n)"`, `"<%($a)>"`, "$n.toString", "$o.toString", "$a.type.name",
		"$b.toString", "String.fromByte(65 + ($v & 15))", `("abc" + $s)[$i..$i]`, `("abc" + $s)[$i...$i]`,
		`("ab" * 70 + $s)[1..-1][$i..-1]`,
		"$s[0]", "$s[0..-1]", `"abc"[$i]`, "($s * 2)", `$s.replace("a", "bb")`, "($b ? $s : $s)",
	},
	list: {
		"[$n, $n, $n]", "[$n, $n, $n, $n]", "List.filled(4, $n)", "$l[0..2]", "$l[-1..0]", "($b ? $l : $l)",
		"$l.map {|each| each + $v }.toList", "$l.toList", "($l + $l)[1...4]",
	},
	table:    {"({($n & 7): $n})", "({$s: $n, $k: $n})", "($b ? $m : $m)"},
	object:   {"$C.new($n)", "$C.new($n)", "($b ? $o : $o)", "($b ? $C.new($v) : $C.new($v))", "($o + $n)", "(-$o)"},
	function: {"($b ? $f : $f)", "($b ? $f : $o)"},
	anything: {"$n", "$n", "$b", "$o", "null", "$k.toString", "($b ? $a : $a)", "($a && $n)", "($a || $b)", "$m[$k]", "($k..$k)"},
}

var statements = []string{
	"$N = $n", "$N = $n", "$N = $n % 1000", "$N = $n % 1000", "$N = $n & 65535", "$N = $n & 65535",
	"$N = $v + $k", "$N = $v", "$N = $k", "$N = $N = $n", "$N = $c * $k", "$B = $b",
	"$S = Help.clip($s)", "$L = $l", "$M = $m", "$O = $o", "$A = $a", "$A = $a",
	"Trace.see($n)", "Trace.see($n)", "Trace.see($n)", "Trace.see($b)", "Trace.see($s)", "Trace.see($a)", "Trace.see($l)",
	"$l[$i] = $n", "$l[$i] = $n", "$l.swap($i, $i)", "$o.size = $n", "$o.$R($n)", "$f.call($n)",
	"[$l].each {|all| all.count < 9 ? all.add($n) : all.removeAt($i) }",
	"[$l].each {|all| all.count < 9 ? all.insert($i, $n) : all.removeAt(-1) }",
	"[$l].each {|all| all.add(all.removeAt(0)) }", "[$l].each {|all| all.add(all.remove(all[$i])) }",
	"$m[$n & 7] = $n", `$m["%($v & 3)"] = $n`, "$m.remove($n & 7)",
	"if ($b) ${", "if ($b) ${", "if ($b) ${ else ${", "if ($b) ${ else if ($b) ${ else ${", "if ($a) ${",
	"if ($c == $T) ${", "if ($c > $T) ${", "if ($c % 97 == 0) System.print($n)",
	"if ($b) continue", "if ($c > $T && $b) break", "if ($c == $T) break", "if ($c == $T) return $n",
}

// failures are statements for inside a try, which may fail at any time.
var failures = []string{
	"if ($b) Fiber.abort($a)", "if ($b) Fiber.abort($s)", "Fiber.yield($n)", "Trace.see($l[$n])", "Trace.see($s[$n])",
	"Trace.see($a + $a)", "Trace.see($a < $n)", "Trace.see($n - $a)", "Trace.see(-$a)", "Trace.see($n & $a)",
	"Trace.see($a.count)", "Trace.see($a.floor)", "Trace.see($n.min($a))", "Trace.see($m[$a])", "$o.missing($n)",
	"Trace.see($l[$k..$k])", "Trace.see($n..$a)",
	"Trace.see($l.iterate($a))", "Trace.see($s.iterate($n))", "Trace.see($s.iteratorValue($n))", "Trace.see($s.bytes[$n])",
	"Trace.see($m.iterate($n))", "Trace.see(($k..$k).iterate($a))", "$m[$a] = $n", "Trace.see($m.containsKey($a))",
}

// equalities are members that few programs have, since code may assume that no class does.
var equalities = []string{
	"==(other) { size == Help.number(other) }", "!=(other) { Trace.see(size) != 3 }", "! { size > 0 }", "is(type) { type != Num }",
}

var transfers = []string{".transfer($n)", ".transfer($n)", ".transfer()", `.transferError($c == $T ? "sent" : null)`}

// bottoms are what the deepest call of a recursion does with x.
var bottoms = []string{"x + $e", "$w", "Fiber.yield(x)", "Help.pause(x) + Help.pause(x)", `Fiber.abort("bottom")`, "x.missing"}
