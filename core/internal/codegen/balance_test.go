package codegen

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"

	"wrenwasm/core/internal/interp"
)

// manyWarm has many methods that are each called once a round.
var manyWarm = "class Flat {\n" + each(300, "static m%d(x) { [x, x + %d].count + (x > 1 ? x * 2 : x) - [x].count }") + "}\n" +
	"var Round = Fn.new {|x|\n" + each(300, "Flat.m%d(x + %d)") + "}\n"

func TestALargeProgramWaitsUntilCompilingHasBeenEarned(t *testing.T) {
	b := newBench(t, interp.Config{}, Options{})
	b.run(manyWarm + "for (i in 1..1000) Round.call(i)")
	assert.Zero(t, b.loads)
	b.run("for (i in 1..12000) Round.call(i)")
	assert.Positive(t, b.loads)
}

func TestAHotLoopIsCompiledSoonInAProgramOfAnySize(t *testing.T) {
	for turns, before := range map[int]string{200_000: "", 2_500_000: manyWarm + "for (i in 1..10) Round.call(i)\n"} {
		b := newBench(t, interp.Config{}, Options{})
		b.run(before + "var Sum = 0\nfor (i in 1..10000) Sum = Sum + i")
		assert.Zero(t, b.loads)
		b.run("for (i in 1.." + strconv.Itoa(turns) + ") Sum = Sum + i")
		assert.Positive(t, b.loads, turns)
	}
}
