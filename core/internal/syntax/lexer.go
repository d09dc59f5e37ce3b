package syntax

import (
	"math"
	"strconv"

	"wrenwasm/core/internal/source"
)

// pollInterval is how many bytes are read between calls to Options.Continue. While
// Go's collector makes allocations help it, reading takes ten times as long as usual.
const pollInterval = 2 << 10

// lexer is the part of the parser's state that reads tokens.
type lexer struct {
	text   []byte
	offset int
	line   int32
	// pause is where reading next stops: to poll, or because the text ends.
	pause int
	// openParens counts, for each open interpolation, its unclosed parentheses.
	openParens     [maxInterpolations]int
	interpolations int
	// encodingJudged is set once it is decided what malformed UTF-8 in a
	// string literal means for this source.
	encodingJudged bool
}

// more reports whether there is a byte to read. Every loop over the text asks
// it, so even a huge token can be interrupted.
func (p *parser) more() bool { return p.offset < p.pause || p.resume() }

func (p *parser) resume() bool {
	if p.offset >= len(p.text) || !p.poll() {
		return false
	}
	p.pause = min(p.offset+pollInterval, len(p.text))
	return true
}

// peek returns the byte that lies ahead of the next one, or 0 past the end.
func (p *parser) peek(ahead int) byte {
	if i := p.offset + ahead; i < len(p.text) {
		return p.text[i]
	}
	return 0
}

// scan reads a token into p.next.
func (p *parser) scan() {
	t := &p.next
	t.kind = p.scanKind()
	t.end, t.line = p.offset, p.line
	if t.kind == tokenNewline {
		p.line++
	}
}

func (p *parser) scanKind() tokenKind {
	for p.more() {
		start := p.offset
		c := p.text[start]
		p.offset++
		if c == ' ' || c == '\t' || c == '\r' {
			continue
		}
		p.next.start = start
		switch {
		case isNameStart(c):
			return p.scanName(start)
		case c == '\n':
			return tokenNewline
		case isDigit(c):
			p.next.value = math.Float64bits(p.scanNumber(start))
			return tokenNumber
		case c == '"':
			if p.peek(0) == '"' && p.peek(1) == '"' {
				return p.scanRawString(start)
			}
			return p.scanString(start)
		case c == '/' && p.peek(0) == '/', c == '#' && p.line == 1 && p.peek(0) == '!' && p.peek(1) == '/':
			p.skipLineComment()
			continue
		case c == '/' && p.peek(0) == '*':
			p.skipBlockComment(start)
			continue
		case c == '(' && p.interpolations > 0:
			p.openParens[p.interpolations-1]++
		case c == ')' && p.interpolations > 0:
			if p.openParens[p.interpolations-1]--; p.openParens[p.interpolations-1] == 0 {
				p.interpolations--
				return p.scanString(start)
			}
		}
		kind := punctuation[c]
		if kind == 0 {
			p.rejectCharacter(start)
			return tokenInvalid
		}
		for longer := extended(kind, p.peek(0)); longer != kind; longer = extended(kind, p.peek(0)) {
			kind = longer
			p.offset++
		}
		return kind
	}
	p.next.start = p.offset
	return tokenEOF
}

func (p *parser) rejectCharacter(start int) {
	c := p.text[start]
	if c >= ' ' && c <= '~' {
		p.lexError(start, "Invalid character '"+string(rune(c))+"'.")
		return
	}
	message := "Invalid byte 0x" + strconv.FormatUint(uint64(c), 16) + "."
	// Like the reference, report each further byte of an unexplained character.
	if start >= p.rejectedUntil {
		cause, size := source.Explain(p.text[start:])
		p.rejectedUntil = start + size
		if cause != "" {
			message += " " + cause
			p.offset = start + size
		}
	}
	p.lexError(start, message)
	if c == 0 {
		p.stop() // What follows is not text.
	}
}

func (p *parser) skipLineComment() {
	for p.more() && p.text[p.offset] != '\n' {
		p.offset++
		// What follows a CR looks like code in an editor, so it must not vanish.
		if p.text[p.offset-1] == '\r' && p.peek(0) != '\r' && p.peek(0) != '\n' && p.offset < len(p.text) {
			p.blamedLoneCR = true
			p.lexError(p.offset-1, source.LoneCR)
			p.stop()
		}
	}
}

func (p *parser) skipBlockComment(start int) {
	p.offset++
	for depth := 1; depth > 0; p.offset++ {
		if !p.more() {
			p.lexError(start, "Unterminated block comment.")
			return
		}
		switch c := p.text[p.offset]; {
		case c == '\n':
			p.line++
		case c == '/' && p.peek(1) == '*':
			p.offset++
			depth++
		case c == '*' && p.peek(1) == '/':
			p.offset++
			depth--
		}
	}
}

func (p *parser) scanName(start int) tokenKind {
	for p.more() && (isNameStart(p.text[p.offset]) || isDigit(p.text[p.offset])) {
		p.offset++
	}
	word := p.text[start:p.offset]
	kind := tokenField
	if word[0] != '_' {
		if kind = keyword(word); kind != tokenName {
			return kind
		}
	} else if len(word) > 1 && word[1] == '_' {
		kind = tokenStaticField
	}
	p.next.value = uint64(p.intern(word))
	return kind
}

func (p *parser) scanNumber(start int) float64 {
	if p.text[start] == '0' && p.peek(0) == 'x' {
		p.offset++
		for p.more() && hexDigit(p.text[p.offset]) >= 0 {
			p.offset++
		}
		if p.offset == start+2 {
			p.lexError(start, "Expect a hexadecimal digit after '0x'.")
			return 0
		}
		return p.convertNumber(start, "p0")
	}
	p.skipDigits()
	integerEnd := p.offset
	if p.peek(0) == '.' && isDigit(p.peek(1)) {
		p.offset++
		p.skipDigits()
	}
	if p.peek(0)|0x20 == 'e' {
		p.offset++
		if p.peek(0) == '+' || p.peek(0) == '-' {
			p.offset++
		}
		if !isDigit(p.peek(0)) {
			p.lexError(start, "Unterminated scientific notation.")
			return 0
		}
		p.skipDigits()
	}
	const exactDigits = 15
	if p.offset > integerEnd || p.offset-start > exactDigits {
		return p.convertNumber(start, "")
	}
	var integer int64
	for _, c := range p.text[start:p.offset] {
		integer = integer*10 + int64(c-'0')
	}
	return float64(integer)
}

func (p *parser) convertNumber(start int, suffix string) float64 {
	if p.stopped {
		return 0
	}
	number, err := strconv.ParseFloat(string(p.text[start:p.offset])+suffix, 64)
	if err != nil {
		// The 4 is the size of a C long, which the reference prints.
		p.lexError(start, "Number literal was too large (4).")
	}
	return number
}

func (p *parser) skipDigits() {
	for p.more() && isDigit(p.text[p.offset]) {
		p.offset++
	}
}

func isDigit(c byte) bool { return c-'0' < 10 }

func isNameStart(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' }

// hexDigit returns the value of a digit, or -1.
func hexDigit(c byte) int {
	switch {
	case isDigit(c):
		return int(c - '0')
	case (c|0x20)-'a' < 6:
		return int((c|0x20)-'a') + 10
	}
	return -1
}
