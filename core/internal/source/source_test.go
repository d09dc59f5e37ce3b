package source

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
)

func always() bool { return true }

func inUTF16(order binary.AppendByteOrder, text string) string {
	var file []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		file = order.AppendUint16(file, unit)
	}
	return string(file)
}

func TestSavedFormsDecodeToTheCleanText(t *testing.T) {
	const clean = "// 6\" tall\nvar bird = \"é\n🐦\"\n"
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, file := range map[string]string{
		"clean":           clean,
		"mark":            "\ufeff" + clean,
		"two marks":       "\ufeff\ufeff" + clean,
		"CRLF":            crlf,
		"CR":              strings.ReplaceAll(clean, "\n", "\r"),
		"CR and final LF": strings.Replace(clean, "\n", "\r", 2),
		"UTF-16LE":        inUTF16(binary.LittleEndian, crlf),
		"UTF-16BE":        inUTF16(binary.BigEndian, clean),
	} {
		text, problem := Decode([]byte(file), always)
		assert.Equal(t, clean, string(text), name)
		assert.Empty(t, problem, name)
	}
}

func TestCarriageReturnsThatEndNoLineAreKept(t *testing.T) {
	for _, file := range []string{"System\r.print(1)\n2\n", "System.print(\"a\\\"\rb\")"} {
		text, _ := Decode([]byte(file), always)
		assert.Equal(t, file, string(text))
	}
}

func TestUnpairedSurrogateBecomesReplacementCharacter(t *testing.T) {
	text, _ := Decode([]byte("\xfe\xff\xd8\x00\x00a\xd8\x00"), always)
	assert.Equal(t, "\ufffda\ufffd", string(text))
}

func TestLegacyTextIsToldFromRawBytes(t *testing.T) {
	for literal, offset := range map[string]int{
		"\"caf\xe9\"":                  4,
		"\"\x805\"":                    1,
		"\"\xcf\xf0\xe8\xe2\xe5\xf2\"": 1,
		"\"café\"":                     -1,
		"\"\x80\"":                     -1,
		"\"a\xffb\"":                   -1,
		"\"a\xed\xa0\x80b\"":           -1,
	} {
		assert.Equal(t, offset, FindLegacyText([]byte(literal)), "%q", literal)
	}
}
