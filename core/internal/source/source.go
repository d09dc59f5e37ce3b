// Package source turns a file, as an editor saved it, into the text that the
// lexer reads: UTF-8 without a byte-order mark, with lines ending in LF.
//
// Only what a file marks about itself is converted. Nothing is guessed and
// nothing is dropped: for the rest, this package words the diagnosis, and the
// lexer, which knows code from strings and comments, decides where it applies.
package source

import (
	"bytes"
	"unicode/utf8"
)

// pollInterval is how many bytes are converted between calls to proceed.
const pollInterval = 1 << 18

// Decode returns the text of a file, which is the file itself if it is clean.
// If it cannot be read to its end, problem says why and text stops there.
// Decode gives up, with an unusable result, once proceed returns false.
func Decode(file []byte, proceed func() bool) (text []byte, problem string) {
	switch {
	case hasPrefix(file, "\xff\xfe\x00\x00"), hasPrefix(file, "\x00\x00\xfe\xff"):
		return nil, "The source is UTF-32. Save it as UTF-8."
	case hasPrefix(file, "\xff\xfe"):
		text, problem = fromUTF16(file[2:], 1, proceed)
	case hasPrefix(file, "\xfe\xff"):
		text, problem = fromUTF16(file[2:], 0, proceed)
	default:
		text = file
	}
	// Tools that add a mark without looking leave two.
	for hasPrefix(text, "\xef\xbb\xbf") {
		text = text[3:]
	}
	return withLineFeeds(text, proceed), problem
}

func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

// fromUTF16 converts code units whose high byte is at index high, 0 or 1.
// An unpaired surrogate becomes U+FFFD.
func fromUTF16(units []byte, high int, proceed func() bool) (text []byte, problem string) {
	unitAt := func(i int) rune { return rune(units[i+high])<<8 | rune(units[i+1-high]) }
	text = make([]byte, 0, len(units)/2)
	for i, nextPoll := 0, pollInterval; i+1 < len(units); i += 2 {
		if i >= nextPoll {
			if !proceed() {
				return nil, ""
			}
			nextPoll += pollInterval
		}
		r := unitAt(i)
		if r&0xfc00 == 0xd800 && i+3 < len(units) && unitAt(i+2)&0xfc00 == 0xdc00 {
			i += 2
			r = 0x10000 + (r&0x3ff)<<10 + unitAt(i)&0x3ff
		}
		text = utf8.AppendRune(text, r)
	}
	if len(units)%2 != 0 {
		problem = "The UTF-16 source ends in the middle of a character."
	}
	return text, problem
}

// withLineFeeds replaces each CRLF with LF, and each lone CR too if those are
// what ends the lines of this text. Otherwise a lone CR is white space.
func withLineFeeds(text []byte, proceed func() bool) []byte {
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	loneEndsLine := endsLinesWithCR(text)
	clean := make([]byte, 0, len(text))
	for i, c := range text {
		if i%pollInterval == pollInterval-1 && !proceed() {
			return nil
		}
		if c == '\r' {
			if i+1 < len(text) && text[i+1] == '\n' {
				continue
			}
			if loneEndsLine {
				c = '\n'
			}
		}
		clean = append(clean, c)
	}
	return clean
}

// endsLinesWithCR reports whether text has no LF, except perhaps a final one,
// and a CR that is not between quotes.
func endsLinesWithCR(text []byte) bool {
	if bytes.IndexByte(text[:len(text)-1], '\n') >= 0 {
		return false
	}
	quoted := false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			quoted = !quoted
		case quoted && c == '\\':
			i++
		case !quoted && (c == '\r' || hasPrefix(text[i:], "//")):
			return true
		}
	}
	return false
}
