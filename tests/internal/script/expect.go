package script

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Expectations are what a script's comments say it does:
//
//	// expect: TEXT                        the next line of output
//	// expect error                        a compile error on this line
//	// expect error line N                 a compile error on line N
//	// expect runtime error: TEXT          the run fails on this line
//	// expect handled runtime error: TEXT  the same report, but the run succeeds
//
// A file that contains "// nontest" is only there to be imported.
type Expectations struct {
	Output            []string
	CompileErrorLines []int // sorted, each once
	RuntimeError      string
	RuntimeErrorLine  int // 0 if no runtime error is expected
	Handled           bool
}

var (
	outputComment       = regexp.MustCompile(`// expect: ?(.*)`)
	compileErrorComment = regexp.MustCompile(`// expect error(?: line (\d+))?`)
	runtimeErrorComment = regexp.MustCompile(`// expect (handled )?runtime error: (.+)`)
)

// ParseExpectations reads the expectation comments in source.
func ParseExpectations(source []byte) Expectations {
	var e Expectations
	number := 0
	for line := range strings.Lines(string(source)) {
		number++
		if !strings.Contains(line, "// expect") {
			continue
		}
		line = strings.TrimRight(line, "\r\n")
		if match := outputComment.FindStringSubmatch(line); match != nil {
			e.Output = append(e.Output, match[1])
		}
		if match := compileErrorComment.FindStringSubmatch(line); match != nil {
			errorLine, err := strconv.Atoi(match[1])
			if err != nil {
				errorLine = number
			}
			e.CompileErrorLines = append(e.CompileErrorLines, errorLine)
		}
		if match := runtimeErrorComment.FindStringSubmatch(line); match != nil {
			e.Handled = match[1] != ""
			e.RuntimeError = match[2]
			e.RuntimeErrorLine = number
		}
	}
	e.CompileErrorLines = sortedSet(e.CompileErrorLines)
	return e
}

func sortedSet(lines []int) []int {
	return slices.Compact(slices.Sorted(slices.Values(lines)))
}

// result is how a run that meets the expectations ends.
func (e Expectations) result() Result {
	switch {
	case e.RuntimeErrorLine != 0 && !e.Handled:
		return RuntimeError
	case len(e.CompileErrorLines) > 0:
		return CompileError
	}
	return Success
}
