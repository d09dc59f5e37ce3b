package progen

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// Budgets limit the work of one pass through some code. An expression costs 1 each time it runs.
const (
	functionBudget = 70
	loopBudget     = 160
	callCost       = 25
	innerLoopTimes = 5
	maxNesting     = 4
)

type variable struct {
	name       string
	kind       kind
	assignable bool
}

// A context is what the code being generated may use. Leaving a block restores it.
type context struct {
	variables []variable
	budget    *int   // what is left; shared by the blocks of a function
	times     int    // how often this code runs in one pass
	nesting   int    // of blocks
	ranks     int    // methods of lower rank than this may be called
	clock     string // the variable that times surprises, if there is one
	topLevel  bool   // declarations make module variables
	inLoop    bool
	canReturn bool
}

type generator struct {
	context
	random       *rand.Rand
	heat         int
	names        int
	classes      []string
	surprises    int  // still to place in this scenario
	numbersOnly  bool // this scenario is plain arithmetic, which a compiler can keep in registers
	prefersWhole bool // its numbers are mostly whole, which a compiler can keep as integers
}

func pick[T any](g *generator, choices []T) T { return choices[g.random.IntN(len(choices))] }

func (g *generator) oneIn(n int) bool { return g.random.IntN(n) == 0 }

func (g *generator) newName(prefix string) string {
	g.names++
	return prefix + strconv.Itoa(g.names)
}

// block indents lines between braces. A first line that starts with a bar is the block's parameter list.
func block(head string, lines ...string) string {
	head = strings.TrimSpace(head + " {")
	if len(lines) > 0 && strings.HasPrefix(lines[0], "|") {
		head, lines = head+lines[0], lines[1:]
	}
	lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return line == "" })
	return strings.ReplaceAll(strings.Join(append([]string{head}, lines...), "\n"), "\n", "\n  ") + "\n}"
}

func (g *generator) enterBlock() (leave func()) {
	outer := g.context
	g.variables, g.topLevel = slices.Clip(g.variables), false
	g.nesting++
	return func() { g.context = outer }
}

// enterFunction starts the body of a function or method that is not nested in other generated code.
func (g *generator) enterFunction(budget int) (leave func()) {
	leave = g.enterBlock()
	g.budget, g.times, g.nesting, g.ranks, g.canReturn = &budget, 1, 0, methodRanks, true
	return leave
}

// expand replaces the placeholders of a template, with expressions at most depth deep.
func (g *generator) expand(template string, depth int) string {
	var out strings.Builder
	for {
		before, after, found := strings.Cut(template, "$")
		out.WriteString(before)
		if !found {
			return out.String()
		}
		out.WriteString(g.placeholder(after[0], depth))
		template = after[1:]
	}
}

// placeholder implements the legend in grammar.go.
func (g *generator) placeholder(letter byte, depth int) string {
	switch letter {
	case 'k':
		return g.literal(number)
	case 'e':
		return pick(g, edgeNumbers)
	case 'w':
		return g.expand(pick(g, wrongValues), 0)
	case 'v':
		return g.variable(number, false)
	case 'i':
		return g.surprising(g.expand(pick(g, indexes), min(depth, 1)), badIndexes)
	case 'r':
		return g.expand(pick(g, sequences), min(depth, 1))
	case 'C':
		return pick(g, append([]string{"Base"}, g.classes...))
	case 'R':
		return "m" + strconv.Itoa(g.random.IntN(g.ranks))
	case 'T':
		return strconv.Itoa(g.heat - g.random.IntN(g.heat/3+1))
	case 'c':
		return g.clock
	case '{':
		return g.nestedBlock()
	}
	if letter >= 'A' && letter <= 'Z' {
		return g.variable(kind(letter-'A'+'a'), true)
	}
	return g.expression(kind(letter), depth)
}

// variable picks one in scope, preferring those declared last.
func (g *generator) variable(k kind, toAssign bool) string {
	var names []string
	for _, v := range g.variables {
		if v.kind == k && (v.assignable || !toAssign) {
			names = append(names, v.name)
		}
	}
	return names[max(g.random.IntN(len(names)), g.random.IntN(len(names)))]
}

func (g *generator) literal(k kind) string { return g.expand(pick(g, literals[k]), 0) }

func (g *generator) expression(k kind, depth int) string {
	*g.budget -= g.times
	var code string
	switch {
	case k == number && g.prefersWhole && depth > 0 && !g.oneIn(4):
		code = g.expand(g.template(wholeArithmetic), depth-1)
	case depth > 0 && *g.budget > 0 && !g.oneIn(5):
		code = g.expand(g.template(expressions[k]), depth-1)
	case k == number && g.oneIn(4):
		code = g.literal(k)
	default:
		code = g.variable(k, false)
	}
	if k == number && depth > 0 && !g.numbersOnly && g.oneIn(6) {
		code = "Trace.see(" + code + ")" // before a later operator can hide a wrong bit
	}
	return g.surprising(code, surprises[k])
}

// template picks one that is allowed here.
func (g *generator) template(choices []string) string {
	for {
		template := pick(g, choices)
		uses := func(parts ...string) bool {
			return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(template, part) })
		}
		calls := uses("$R", "$f.call", "twice")
		switch {
		case calls && *g.budget < g.times*callCost,
			uses("$R") && g.ranks == 0,
			uses("$c") && g.clock == "",
			uses("break", "continue") && !g.inLoop,
			uses("return") && !g.canReturn,
			uses("${") && g.nesting >= maxNesting,
			g.numbersOnly && uses("$s", "$S", "$m", "$M", "$a", "$A", "$o", "$O", "$f", "$l", "$L") && !g.oneIn(20):
			continue
		case calls:
			*g.budget -= g.times * callCost
		}
		return template
	}
}

// surprising now and then makes code yield one of the alternatives instead, late in the hot loop.
func (g *generator) surprising(code string, alternatives []string) string {
	if g.clock == "" || g.surprises == 0 || !g.oneIn(25) {
		return code
	}
	g.surprises--
	return g.expand("($c "+pick(g, []string{"==", "==", ">="})+" $T ? "+pick(g, alternatives)+" : ", 0) + code + ")"
}

// declaration brings a new variable into scope.
func (g *generator) declaration(k kind, value string) string {
	prefix := string(k)
	if g.topLevel {
		prefix = strings.ToUpper(prefix) // only these are visible inside methods
	}
	name := g.newName(prefix + "_")
	// Functions are never reassigned, so none can come to call itself.
	g.variables = append(g.variables, variable{name, k, k != function})
	return "var " + name + " = " + value
}

func (g *generator) declare() string {
	k := pick(g, kinds)
	switch {
	case g.numbersOnly || g.oneIn(3):
		return g.declaration(number, g.expression(number, 2))
	case k == text:
		return g.declaration(k, g.expand("Help.clip($s)", 2))
	case (k == function || g.oneIn(6)) && g.nesting < maxNesting:
		return g.declaration(function, g.closure())
	}
	return g.declaration(k, g.expression(k, 2))
}

// closure returns a function or an endless fiber. Either takes a number and gives one.
func (g *generator) closure() string {
	defer g.enterBlock()()
	budget, parameter := callCost+10, g.newName("p")
	g.variables = append(g.variables, variable{parameter, number, true})
	g.budget, g.times, g.inLoop = &budget, 1, false
	if g.canReturn = !g.oneIn(3); g.canReturn {
		return block("Fn.new", "|"+parameter+"|", g.statements(0, 2), g.expand("return $n", 2))
	}
	return block("Fiber.new", "|"+parameter+"|", block("while (true)",
		g.statements(0, 2), parameter+g.expand(pick(g, []string{" = Fiber.yield($n)", " = $n - Help.pause($n)"}), 1)))
}

func (g *generator) statements(least, most int) string {
	var lines []string
	for range least + g.random.IntN(most-least+1) {
		lines = append(lines, g.statement())
	}
	return strings.Join(lines, "\n")
}

func (g *generator) nestedBlock() string {
	defer g.enterBlock()()
	return block("", g.statements(1, 3))
}

func (g *generator) statement() string {
	canNest := g.nesting < maxNesting && *g.budget > 0
	switch choice := g.random.IntN(20); {
	case choice < 3:
		return g.declare()
	case choice < 5 && canNest:
		return g.innerLoop()
	case choice == 6 && g.oneIn(8) && g.ranks == methodRanks && g.clock != "":
		// Each run of this statement makes a new class, and the collector frees the old ones.
		name := g.newName("Local")
		return block("if ("+g.clock+" % 7 == 0)",
			block("class "+name+g.expand(" is $C", 0), block("construct new(x)", "super(x)"), g.expand("size { $k }", 0)),
			g.expand("$O = "+name+".new($n)", 1))
	case choice == 5 && canNest && !g.numbersOnly:
		return g.inOtherFiber()
	}
	return g.expand(g.template(statements), 1+g.random.IntN(3))
}

// innerLoop returns a loop over anything, which a counter of its own cuts short.
func (g *generator) innerLoop() string {
	defer g.enterBlock()()
	counter, element := g.newName("count"), g.newName("e")
	head := g.expand("while ($b)", 1)
	if !g.oneIn(4) {
		head = g.expand("for ("+element+" in $r)", 1)
		g.variables = append(g.variables, variable{element, number, true})
	}
	g.times *= innerLoopTimes
	g.inLoop = true
	guard := fmt.Sprintf("if ((%s = %[1]s + 1) > %d) break", counter, innerLoopTimes)
	if g.numbersOnly || !g.oneIn(4) {
		return block("", "var "+counter+" = 0", block(head, guard, g.expand("Trace.see($v)", 0), g.statements(1, 3)))
	}
	// Each pass has variables of its own, which closures keep after the loop.
	kept := g.newName("kept")
	keep := kept + g.expand(".add(Fn.new { $N = $v + 1 })", 0)
	return block("", "var "+counter+" = 0", "var "+kept+" = []", block(head, guard, keep, g.statements(1, 2)),
		"for (closure in "+kept+") Trace.see(closure.call())")
}

// inOtherFiber returns statements that run under try, or between two transfers.
func (g *generator) inOtherFiber() string {
	defer g.enterBlock()()
	g.inLoop, g.canReturn = false, false
	if g.oneIn(3) {
		origin := g.newName("origin")
		back := origin + g.expand(g.template(transfers), 1)
		return block("", "var "+origin+" = Fiber.current",
			"Trace.see("+block("Fiber.new", g.statements(1, 2), back)+".transfer())")
	}
	return "Trace.see(" + block("Fiber.new", g.statements(1, 2), g.expand(pick(g, failures), 1), g.statements(0, 1)) + ".try())"
}
