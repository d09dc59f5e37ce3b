package syntax

import (
	"bytes"
	"unicode/utf8"

	"wrenwasm/core/internal/source"
)

// Error is a compile error.
type Error struct {
	// Line and Column count from 1. Column and Length are in UTF-16 units, and
	// cover the part of the offending text that lies on Line.
	Line, Column, Length int
	// Message is the whole text, as in "Error at 'x': Expected expression."
	Message string
}

// error reports a problem at the token just consumed.
func (p *parser) error(message string) { p.errorAt(p.previous, message) }

func (p *parser) errorAt(t token, message string) {
	var place string
	switch text := p.text[t.start:t.end]; {
	case t.kind == tokenInvalid:
		return
	case t.kind == tokenNewline:
		place, t.end = "newline", t.start
	case t.kind == tokenEOF:
		place = "end of file"
	case len(text) > maxNameLength:
		place = "'" + string(text[:maxNameLength]) + "...'"
	default:
		place = "'" + string(text) + "'"
	}
	p.report(t.line, t.start, t.end, "Error at "+place+": "+message)
	if t.start > 0 && p.followsLoneCR(t.start) && !p.blamedLoneCR {
		p.blamedLoneCR = true
		p.report(t.line, t.start, t.end, "Error: "+source.LoneCR)
	}
}

func (p *parser) followsLoneCR(offset int) bool {
	for offset > 0 && (p.text[offset-1] == ' ' || p.text[offset-1] == '\t') {
		offset--
	}
	return offset > 0 && p.text[offset-1] == '\r'
}

// lexError reports a problem with the text from start to the lexer's position.
func (p *parser) lexError(start int, message string) {
	p.report(p.line, start, p.offset, "Error: "+message)
}

func (p *parser) report(line int32, start, end int, message string) {
	if p.stopped {
		return
	}
	if len(p.errors) == MaxErrors {
		message = "Error: Too many errors."
		p.stop()
	}
	for i := end; i > start; i-- {
		if p.text[i-1] == '\n' {
			start = i
		}
	}
	p.errors = append(p.errors, Error{int(line), p.column(start), utf16Length(p.text[start:end]), message})
}

// column finds the column of an offset. It measures from the last error, so
// many errors on one huge line do not each rescan it.
func (p *parser) column(offset int) int {
	last := &p.lastError
	between := p.text[min(offset, last.offset):max(offset, last.offset)]
	switch {
	case bytes.IndexByte(between, '\n') >= 0:
		lineStart := bytes.LastIndexByte(p.text[:offset], '\n') + 1
		last.units = utf16Length(p.text[lineStart:offset])
	case offset < last.offset:
		last.units -= utf16Length(between)
	default:
		last.units += utf16Length(between)
	}
	last.offset = offset
	return last.units + 1
}

// utf16Length counts by lead bytes, so that the lengths of pieces add up
// wherever the text is cut.
func utf16Length(text []byte) int {
	units := 0
	for _, c := range text {
		if c >= 0xf0 {
			units += 2
		} else if utf8.RuneStart(c) {
			units++
		}
	}
	return units
}
