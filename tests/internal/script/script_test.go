package script

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestResolve(t *testing.T) {
	assert.Equal(t, "./test/a/c", Resolve("./test/a/b", "./c"))
	assert.Equal(t, "./test/d/c", Resolve("./test/a/b", "../d/.//c"))
	assert.Equal(t, "random", Resolve("./test/a/b", "random"))
}

func TestCheck(t *testing.T) {
	const (
		prints  = "a // expect: 1\r\nb // expect:\n"
		invalid = "a // expect error\n// expect error line 7"
		fails   = "\nb // expect runtime error: No."
		handled = "\nb // expect handled runtime error: No."
	)
	compileErrors := func(lines ...int) Outcome {
		o := Outcome{Result: CompileError}
		for _, line := range lines {
			o.Reports = append(o.Reports, Report{Kind: CompileReport, Line: line})
		}
		return o
	}
	failure := func(result Result, message string, line int) Outcome {
		return Outcome{Result: result, Reports: []Report{
			{RuntimeReport, "", -1, message},
			{TraceReport, "random", 55, "sample(_,_)"},
			{TraceReport, "./test/x", line, "(script)"},
		}}
	}
	for name, c := range map[string]struct {
		source    string
		outcome   Outcome
		complaint string
	}{
		"right output":     {prints, Outcome{Output: "1\n\n"}, ""},
		"wrong output":     {prints, Outcome{Output: "2\n\n"}, `line 1 is "2"`},
		"missing output":   {prints, Outcome{Output: "1\n"}, "ends before line 2"},
		"extra output":     {prints, Outcome{Output: "1\n\n3"}, `unexpected output "3"`},
		"right lines":      {invalid, compileErrors(7, 1, 1), ""},
		"missing line":     {invalid, compileErrors(1), "lines [1], want [1 7]"},
		"right error":      {fails, failure(RuntimeError, "No.", 2), ""},
		"wrong message":    {fails, failure(RuntimeError, "Yes.", 2), `want "No."`},
		"wrong line":       {fails, failure(RuntimeError, "No.", 1), "on line 1, want 2"},
		"missing error":    {fails, Outcome{}, "no runtime error"},
		"unexpected error": {"", failure(RuntimeError, "No.", 2), "unexpected runtime error"},
		"handled error":    {handled, failure(Success, "No.", 2), ""},
		"wrong result":     {handled, failure(RuntimeError, "No.", 2), "want success"},
	} {
		t.Run(name, func(t *testing.T) {
			err := Script{Expect: ParseExpectations([]byte(c.source))}.Check(c.outcome)
			if c.complaint == "" {
				assert.NoError(t, err)
			} else {
				assert.ErrorContains(t, err, c.complaint)
			}
		})
	}
}
