package script

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Result is how a run ended, numbered as in Wren's embedding API.
type Result int

// The ways a run ends.
const (
	Success Result = iota
	CompileError
	RuntimeError
)

func (r Result) String() string {
	return [...]string{"success", "a compile error", "a runtime error"}[r]
}

// ReportKind is the first argument of the error callback, numbered as in
// Wren's embedding API.
type ReportKind int

// The kinds of report.
const (
	CompileReport ReportKind = iota
	RuntimeReport
	TraceReport
)

// A Report is one call of the error callback.
type Report struct {
	Kind    ReportKind
	Module  string
	Line    int
	Message string
}

// An Outcome is everything that a run showed its host.
type Outcome struct {
	Result  Result
	Output  string
	Reports []Report
}

// Check returns an error that lists how the outcome departs from the script's
// expectations, or nil if it does not.
func (s Script) Check(o Outcome) error {
	e := s.Expect
	err := errors.Join(e.checkOutput(o.Output), e.checkCompileErrors(o.Reports), e.checkRuntimeError(o.Reports))
	if o.Result != e.result() {
		err = errors.Join(err, fmt.Errorf("the run ended in %v, want %v", o.Result, e.result()))
	}
	if err != nil && len(o.Reports) > 0 {
		err = fmt.Errorf("%w\nreports: %+v", err, o.Reports[:min(len(o.Reports), 10)])
	}
	return err
}

func (e Expectations) checkOutput(output string) error {
	var lines []string
	for line := range strings.Lines(output) {
		lines = append(lines, strings.TrimSuffix(line, "\n"))
	}
	for i, want := range e.Output {
		if i == len(lines) {
			return fmt.Errorf("output ends before line %d, want %q", i+1, want)
		}
		if lines[i] != want {
			return fmt.Errorf("output line %d is %q, want %q", i+1, lines[i], want)
		}
	}
	if len(lines) > len(e.Output) {
		return fmt.Errorf("unexpected output %q", lines[len(e.Output)])
	}
	return nil
}

func (e Expectations) checkCompileErrors(reports []Report) error {
	if e.RuntimeErrorLine != 0 {
		// An import that does not compile is reported both ways.
		return nil
	}
	var lines []int
	for _, report := range reports {
		if report.Kind == CompileReport {
			lines = append(lines, report.Line)
		}
	}
	if lines = sortedSet(lines); !slices.Equal(lines, e.CompileErrorLines) {
		return fmt.Errorf("compile errors on lines %v, want %v", lines, e.CompileErrorLines)
	}
	return nil
}

func (e Expectations) checkRuntimeError(reports []Report) error {
	at := slices.IndexFunc(reports, func(r Report) bool { return r.Kind == RuntimeReport })
	switch {
	case at < 0 && e.RuntimeErrorLine == 0:
		return nil
	case at < 0:
		return fmt.Errorf("no runtime error, want %q", e.RuntimeError)
	case e.RuntimeErrorLine == 0:
		return fmt.Errorf("unexpected runtime error %q", reports[at].Message)
	case reports[at].Message != e.RuntimeError:
		return fmt.Errorf("runtime error %q, want %q", reports[at].Message, e.RuntimeError)
	}
	for _, frame := range reports[at+1:] {
		if frame.Kind != TraceReport || !strings.HasPrefix(frame.Module, modulePrefix) {
			continue
		}
		if frame.Line != e.RuntimeErrorLine {
			return fmt.Errorf("runtime error on line %d, want %d", frame.Line, e.RuntimeErrorLine)
		}
		return nil
	}
	return errors.New("the stack trace has no frame in a test script")
}
