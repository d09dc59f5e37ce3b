package source

import "unicode/utf8"

// Diagnoses that do not depend on a particular character.
const (
	LegacyEncoding = "The source is not UTF-8, and may be in a legacy code page. Save it as UTF-8."
	LoneCR         = "A carriage return (CR) alone does not end a line in a file that also has line feeds. Save it with one kind of line end."
)

// Explain says how the character that starts text, which is not Wren, is
// likely to have got there, and how many bytes it takes. The cause is empty if
// there is no likely one.
func Explain(text []byte) (cause string, size int) {
	r, size := utf8.DecodeRune(text)
	switch {
	case r == 0:
		return "The source holds a NUL. If it is UTF-16, save it as UTF-8 or with a byte-order mark.", size
	case r == utf8.RuneError && size == 1:
		return LegacyEncoding, size
	case r >= 0x2018 && r <= 0x201f, r == '«', r == '»':
		return "This is a curly quote (" + string(r) + "). Use a straight one (\").", size
	case r == 0xa0, r == 0x2007, r == 0x202f:
		return "This is a non-breaking space. Use a plain space.", size
	case r >= 0x2000 && r <= 0x200a, r == 0x3000:
		return "This is a typographic space. Use a plain space.", size
	case r >= 0x200b && r <= 0x200f, r == 0x2060, r == 0xad:
		return "This is an invisible formatting character. Delete it.", size
	case r == 0xfeff:
		return "This is a byte-order mark, which belongs only at the start. Delete it.", size
	case r == 0x85, r == 0x2028, r == 0x2029:
		return "This is a Unicode line separator. Use a line feed.", size
	case r >= 0x2010 && r <= 0x2015, r == 0x2212:
		return "This is a typographic dash (" + string(r) + "). Use a hyphen (-).", size
	case r == '…':
		return "This is an ellipsis (…). Use three dots (...).", size
	}
	return "", size
}

// FindLegacyText returns the offset of the first bytes in a string literal
// that read as text in a legacy code page, or -1.
//
// A literal may hold any bytes, so malformed UTF-8 counts only where it looks
// like writing: it touches a letter, a digit or a space, or is as long as a word.
func FindLegacyText(literal []byte) int {
	for i := 0; i < len(literal); {
		start := i
		// No UTF-8 holds 0xfe or 0xff, which makes them the usual raw bytes.
		for i < len(literal) && literal[i] < 0xfe && characterSize(literal[i:]) == 0 {
			i++
		}
		if i == start {
			i += max(characterSize(literal[i:]), 1)
		} else if i-start > 3 || start > 0 && isWriting(literal[start-1]) || i < len(literal) && isWriting(literal[i]) {
			return start
		}
	}
	return -1
}

// IsMostlyUTF8 reports whether well-formed characters are too common in text
// to be the accidents of another encoding.
func IsMostlyUTF8(text []byte) bool {
	wellFormed, malformed := 0, 0
	for i := 0; i < len(text); {
		size := characterSize(text[i:])
		if size == 0 {
			malformed++
		} else if size > 1 {
			wellFormed++
		}
		i += max(size, 1)
	}
	return 2*wellFormed >= malformed
}

// characterSize is the size of the character that starts text, or 0 if it is
// malformed. Surrogates count as characters, as they do in Wren's strings.
func characterSize(text []byte) int {
	if text[0] < utf8.RuneSelf {
		return 1
	}
	if _, size := utf8.DecodeRune(text); size > 1 {
		return size
	}
	if len(text) >= 3 && text[0] == 0xed && text[1]&0xc0 == 0x80 && text[2]&0xc0 == 0x80 {
		return 3
	}
	return 0
}

func isWriting(c byte) bool {
	return c == ' ' || c >= '0' && c <= '9' || c|0x20 >= 'a' && c|0x20 <= 'z'
}
