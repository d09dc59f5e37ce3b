import "meta" for Meta

var run = Fn.new {|code| System.print(Meta.compileExpression("Fn.new {|x|\n" + code + "\n}").call().call(1)) }
run.call("return x" + " + x" * 10000) // expect: 10001
run.call("return x" + ".abs.max(2)" * 5000) // expect: 2
run.call("return x" + ".abs.toString[0].count" * 3000) // expect: 1
run.call("return x" + " && x" * 10000 + " && 3") // expect: 3
run.call("return " + "x == 0 ? 0 : " * 10000 + "4") // expect: 4
run.call("if (x == 0) return 0 else " * 10000 + "return 5") // expect: 5
run.call("return [" + "x, " * 10000 + "].count") // expect: 10000
run.call("return \"" + "\%(x)," * 5000 + "\".count") // expect: 10000
