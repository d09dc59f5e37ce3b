// Package progen generates Wren programs from a seed, for comparing one way of running Wren with another.
//
// Every program compiles, ends, and prints the same each time. Code is built from the templates in grammar.go,
// each of which yields one kind of value, so that a loop runs long enough to be compiled. Late in the loop come
// surprises: an edge value, another type, a bad index or an abort where the code has only seen ordinary values.
//
// Programs end because every loop has a constant bound, and code calls only what was defined before it (a method,
// only those of lower rank), apart from recursion that counts down. They stay small because a string or a list never
// takes the place of a number, where + and * would let it double.
package progen

import (
	_ "embed"
	"fmt"
	"math/rand/v2"
	"strings"
)

//go:embed prelude.wren
var prelude string

const (
	classCount    = 4
	methodRanks   = 3 // Base has m0, m1 and m2
	scenarioCount = 8
)

// A Program is a list of sources to interpret in order, in one module. Any of them may end in a runtime error,
// which shows its stack trace; the later ones then show the state that it left.
type Program []string

// String numbers the lines of each source.
func (p Program) String() string {
	var out strings.Builder
	for i, source := range p {
		fmt.Fprintf(&out, "--- source %d\n", i)
		for index, line := range strings.Split(source, "\n") {
			fmt.Fprintf(&out, "%4d  %s\n", index+1, line)
		}
	}
	return out.String()
}

// Generate returns the program for a seed. Its hot loops run about heat times, and it recurses up to 20 × heat deep.
func Generate(seed uint64, heat int) Program {
	g := &generator{random: rand.New(rand.NewPCG(seed, 0)), heat: heat}
	program := Program{prelude, g.globals()}
	for range classCount {
		program = append(program, g.class())
	}
	scenarios := []func() []string{g.topLevelLoop, g.loopInMethod, g.loopInMethod, g.hotFunction, g.recursion, g.widening, g.widening}
	for range scenarioCount {
		g.surprises = g.random.IntN(4)
		g.numbersOnly, g.prefersWhole = g.oneIn(3), g.oneIn(3)
		if g.oneIn(2 * scenarioCount) {
			program = append(program, g.class()) // what has been compiled so far has not met it
		}
		program = append(program, pick(g, scenarios)()...)
		program = append(program, "Trace.report()\n"+show(g.variables), g.resetGlobals())
	}
	return program
}

// globals declares a module variable of each kind, so that there is always one in scope.
func (g *generator) globals() string {
	g.context = context{times: 1, budget: new(int), topLevel: true}
	var lines []string
	for _, k := range kinds {
		lines = append(lines, g.declaration(k, g.literal(k)))
	}
	g.topLevel = false
	return strings.Join(lines, "\n")
}

// resetGlobals keeps one scenario's surprises from cutting the next one short.
func (g *generator) resetGlobals() string {
	var lines []string
	for _, v := range g.variables {
		lines = append(lines, v.name+" = "+g.literal(v.kind))
	}
	return strings.Join(lines, "\n")
}

// show returns a statement that prints variables.
func show(variables []variable) string {
	var names []string
	for _, v := range variables {
		names = append(names, v.name)
	}
	return "System.print([" + strings.Join(names, ", ") + "])"
}

func (g *generator) class() string {
	defer g.enterFunction(functionBudget)()
	name, parent := g.newName("Class"), pick(g, append([]string{"Base"}, g.classes...))
	g.variables = append(g.variables, variable{name: "x", kind: number})
	*g.budget = 0 // a constructor calls nothing, so that any code may construct
	members := []string{
		block("construct new(x)", g.expand("super($n)\n_a = $n\n_b = $k\n_list = [x, 1, 2]\n__shared = __shared || 1", 1)),
	}
	g.variables = append(g.variables,
		variable{"_a", number, true}, variable{"_b", number, true}, variable{"__shared", number, true},
		variable{"size", number, true}, variable{"_list", list, false}, variable{"this", object, false})
	g.classes = append(g.classes, name)
	if g.oneIn(2 * classCount) {
		members = append(members, pick(g, equalities))
	}
	for rank := range methodRanks {
		if g.oneIn(4) {
			continue
		}
		leave := g.enterFunction(functionBudget)
		g.ranks = rank
		result := pick(g, []string{"$n", "$v", fmt.Sprintf("super.m%d($n)", rank), "super($v) + $n"})
		members = append(members, block(fmt.Sprintf("m%d(x)", rank), g.statements(0, 2), "return "+g.expand(result, 2)))
		leave()
	}
	return block("class "+name+" is "+parent, members...)
}

// locals declares a few variables, and returns that code and a statement that prints them.
func (g *generator) locals() (declarations, showAll string) {
	first := len(g.variables)
	lines := []string{g.declaration(number, g.literal(number)), g.declaration(number, g.literal(number))}
	for range g.random.IntN(5) {
		lines = append(lines, g.declare())
	}
	return strings.Join(lines, "\n"), show(g.variables[first:])
}

// hotLoop returns a loop that counts to about heat, with the surprises timed by its counter.
func (g *generator) hotLoop() string {
	defer g.enterBlock()()
	counter := g.newName("i")
	g.variables = append(g.variables, variable{name: counter, kind: number})
	g.clock, g.inLoop, *g.budget = counter, true, loopBudget
	body := g.statements(2, 6) + g.expand("\nTrace.see($v)", 0)
	switch g.random.IntN(4) {
	case 0:
		return block("", "var "+counter+" = 0", block(fmt.Sprintf("while (%s < %d)", counter, g.heat),
			counter+" = "+counter+" + 1", body))
	case 1:
		return block(fmt.Sprintf("for (%s in (0..%d).toList)", counter, g.heat), body)
	}
	return block(fmt.Sprintf("for (%s in 0%s%d)", counter, pick(g, []string{"..", "..."}), g.heat), body)
}

func (g *generator) topLevelLoop() []string {
	defer g.enterFunction(functionBudget)()
	g.topLevel, g.canReturn = true, false
	declarations, showAll := g.locals()
	return []string{declarations, g.hotLoop(), showAll}
}

// loopInMethod runs a method with a hot loop several times, so that it is entered both compiled and not.
func (g *generator) loopInMethod() []string {
	leave := g.enterFunction(functionBudget)
	name := g.newName("Loop")
	g.variables = append(g.variables, variable{"x", number, true})
	declarations, showAll := g.locals()
	class := block("class "+name, block("static run(x)", declarations, g.hotLoop(), showAll, "return x"))
	leave()
	return []string{class, g.attempt(name + ".run($k)"), g.attempt(name + ".run($e)"), g.attempt(name + ".run($w)")}
}

// hotFunction calls a function often with ordinary arguments, and then with others.
func (g *generator) hotFunction() []string {
	leave := g.enterFunction(loopBudget)
	name := g.newName("Hot")
	g.variables = append(g.variables, variable{"i", number, false}, variable{"x", number, true}, variable{"y", number, true})
	g.clock = "i"
	declaration := block("var "+name+" = Fn.new", "|i, x, y|", g.statements(0, 5), g.expand("return $n", 3))
	leave()
	sources := []string{declaration, fmt.Sprintf("for (i in 0..%d) Trace.see(%s.call(i, i %% 7, i / 4))", g.heat, name)}
	for _, arguments := range []string{"$e, $e", "$e, $k", "$k, $e", "$w, $k", "$k, $w", "$k", "$k, $k, $k"} {
		sources = append(sources, g.attempt(name+".call(1, "+arguments+")"))
	}
	return sources
}

// widening makes a loop over whole numbers hot while they are small, and then runs it at the edges of the widths
// that a compiler may have taken them to have. It is entered at its start, in its middle and after a yield.
func (g *generator) widening() []string {
	leave := g.enterFunction(loopBudget)
	name := g.newName("Wide")
	g.numbersOnly, g.prefersWhole = true, true
	g.variables = append(g.variables, variable{"from", number, false}, variable{"to", number, false}, variable{"x", number, true})
	g.clock = "x"
	declarations, showAll := g.locals()
	head := pick(g, countingLoops)
	leaveLoop := g.enterBlock()
	g.variables = append(g.variables, variable{name: "i", kind: number})
	g.clock = "i"
	body := block(head, g.expand("Trace.see("+pick(g, counterUses)+")", 1), g.statements(1, 3),
		g.expand(pick(g, []string{"", "", "Fiber.yield()", "x = $n + Fiber.yield()"}), 1), g.expand("x = "+pick(g, counterUses), 1))
	leaveLoop()
	declaration := block("var "+name+" = Fn.new", "|from, to, x|", declarations, body, showAll, "return x")
	leave()

	run := func(from string, length int, x string) string {
		return block("", fmt.Sprintf("var fiber = Fiber.new { %s.call(%s, %[2]s + %d, %s) }", name, from, length, x),
			"var result", "while (!fiber.isDone) result = fiber.try(1)", "System.print(result)")
	}
	sources := []string{declaration, run("0", g.heat, "1")}
	for range 6 {
		length := pick(g, []int{4, 12, 250})
		from := fmt.Sprintf("%s - %d", pick(g, widthEdges), pick(g, []int{0, 2, length, length + 1, -length}))
		sources = append(sources, run(from, length, pick(g, []string{"1", from})))
	}
	return sources
}

// recursion dives deep, does something awkward at the bottom, and uses its locals on the way back.
func (g *generator) recursion() []string {
	leave := g.enterFunction(functionBudget / 4)
	name := g.newName("Deep")
	g.variables = append(g.variables, variable{"depth", number, false}, variable{"x", number, true})
	g.canReturn = false
	class := block("class "+name, block("static dive(depth, x, bottom)",
		"if (depth == 0) return bottom.call(x)",
		g.statements(0, 2),
		g.expand("return $n + dive(depth - 1, $n % 1000, bottom) - $v", 1)))
	leave()
	sources := []string{class}
	for _, bottom := range []string{"x", pick(g, bottoms), pick(g, bottoms)} {
		depth := pick(g, []int{3, g.heat / 10, g.heat, g.heat * 20})
		dive := fmt.Sprintf("%s.dive(%d, 1) {|x| %s }", name, depth, g.expand(bottom, 0))
		sources = append(sources, block("",
			"var fiber = Fiber.new { "+dive+" }",
			"while (!fiber.isDone) System.print(fiber."+pick(g, []string{"try", "try", "call"})+"(2))"))
	}
	return sources
}

// attempt prints the value of an expression. An error in it is either caught or reported.
func (g *generator) attempt(template string) string {
	return g.expand(pick(g, []string{"System.print(" + template + ")", "System.print(Fiber.new { " + template + " }.try())"}), 0)
}
