package syntax

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"wrenwasm/core/internal/source"
)

// scanString reads up to a closing quote or the next interpolation. The byte
// at start is the opening quote, or the parenthesis that ends an interpolation.
func (p *parser) scanString(start int) tokenKind {
	kind := tokenString
	p.buffer = p.buffer[:0]
	for {
		if !p.more() {
			p.lexError(start, "Unterminated string.")
			break
		}
		c := p.take()
		if c == '"' {
			break
		}
		if c == '\\' {
			p.scanEscape()
			continue
		}
		if c == '%' {
			if p.openInterpolation() {
				kind = tokenInterpolation
				break
			}
		}
		p.buffer = append(p.buffer, c)
	}
	p.finishString(start, p.buffer)
	return kind
}

// take consumes a byte inside a token.
func (p *parser) take() byte {
	c := p.text[p.offset]
	p.offset++
	if c == '\n' {
		p.line++
	}
	return c
}

func (p *parser) openInterpolation() bool {
	percent := p.offset - 1
	if p.interpolations == maxInterpolations {
		p.lexError(percent, "Interpolation may only nest 8 levels deep.")
		return false
	}
	if !p.more() || p.take() != '(' {
		p.lexError(percent, "Expect '(' after '%'.")
	}
	p.openParens[p.interpolations] = 1
	p.interpolations++
	return true
}

func (p *parser) scanEscape() {
	const letters, meanings = `"\%0abefnrtv`, "\"\\%\x00\a\b\x1b\f\n\r\t\v"
	start := p.offset - 1
	if !p.more() {
		return
	}
	switch c := p.take(); c {
	case 'x':
		p.buffer = append(p.buffer, byte(p.scanHexEscape(start, 2, "byte")))
	case 'u':
		p.buffer = appendCodePoint(p.buffer, p.scanHexEscape(start, 4, "Unicode"))
	case 'U':
		p.buffer = appendCodePoint(p.buffer, p.scanHexEscape(start, 8, "Unicode"))
	default:
		if i := strings.IndexByte(letters, c); i >= 0 {
			p.buffer = append(p.buffer, meanings[i])
			return
		}
		_, size := utf8.DecodeRune(p.text[start+1:])
		p.offset = start + 1 + size
		p.lexError(start, "Invalid escape character '"+string(p.text[start+1:p.offset])+"'.")
	}
}

func (p *parser) scanHexEscape(start, digits int, description string) (value int32) {
	for range digits {
		if !p.more() || p.text[p.offset] == '"' {
			p.lexError(start, "Incomplete "+description+" escape sequence.")
			break
		}
		digit := hexDigit(p.text[p.offset])
		if digit < 0 {
			p.lexError(start, "Invalid "+description+" escape sequence.")
			break
		}
		p.offset++
		value = value<<4 | int32(digit)
	}
	return value
}

// appendCodePoint encodes as the reference does: surrogates like any other
// code point, and nothing for a value beyond Unicode.
func appendCodePoint(text []byte, r int32) []byte {
	switch {
	case r < utf8.RuneSelf:
		return append(text, byte(r&0x7f))
	case r > utf8.MaxRune:
		return text
	case !utf8.ValidRune(r):
		return append(text, 0xed, 0x80|byte(r>>6&0x3f), 0x80|byte(r&0x3f))
	}
	return utf8.AppendRune(text, r)
}

func (p *parser) scanRawString(start int) tokenKind {
	p.offset += 2
	for p.more() && p.offset+3 <= len(p.text) {
		if string(p.text[p.offset:p.offset+3]) == `"""` {
			p.offset += 3
			p.finishString(start, trimRawString(p.text[start+3:p.offset-3]))
			return tokenString
		}
		p.take()
	}
	// The reference notices one byte before the end.
	if p.offset+1 < len(p.text) {
		p.take()
	}
	p.lexError(start, "Unterminated raw string.")
	if p.more() {
		p.take()
	}
	p.next.value = emptySymbol
	return tokenString
}

// trimRawString drops the lines of the opening and closing quotes if they hold
// only blanks.
func trimRawString(text []byte) []byte {
	start, end := 0, len(text)
	if i := bytes.IndexByte(text, '\n'); i >= 0 && isBlank(text[:i]) {
		start = i + 1
	}
	if i := bytes.LastIndexByte(text, '\n'); i >= 0 && isBlank(text[i+1:]) {
		end = i
	}
	return text[start:max(start, end)]
}

func isBlank(text []byte) bool {
	for _, c := range text {
		if c != ' ' && c != '\t' {
			return false
		}
	}
	return true
}

// finishString gives the token that began at start its value. Text in a legacy
// code page would print as nonsense, so it is an error.
func (p *parser) finishString(start int, value []byte) {
	if p.stopped {
		value = nil
	}
	p.next.value = uint64(p.intern(value))

	literal := p.text[start:p.offset]
	if p.stopped || p.encodingJudged || utf8.Valid(literal) {
		return
	}
	if i := source.FindLegacyText(literal); i >= 0 {
		p.encodingJudged = true
		if !source.IsMostlyUTF8(p.text) {
			p.report(p.line-countLines(literal[i:]), start+i, start+i+1, "Error: "+source.LegacyEncoding)
		}
	}
}

func countLines(text []byte) (lines int32) {
	for _, c := range text {
		if c == '\n' {
			lines++
		}
	}
	return lines
}
