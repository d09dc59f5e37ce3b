package syntax

type tokenKind uint8

const (
	tokenEOF tokenKind = iota
	// tokenInvalid stands for a character that the lexer has reported.
	tokenInvalid
	tokenNewline

	tokenName
	tokenField
	tokenStaticField
	tokenNumber
	tokenString
	// tokenInterpolation is the part of a string up to and including a `%(`.
	tokenInterpolation

	tokenLeftParen
	tokenRightParen
	tokenLeftBracket
	tokenRightBracket
	tokenLeftBrace
	tokenRightBrace
	tokenColon
	tokenComma
	tokenHash
	tokenDot
	tokenQuestion
	tokenAssign
	tokenBang
	tokenTilde
	tokenAnd
	tokenOr

	tokenPlus
	tokenMinus
	tokenStar
	tokenSlash
	tokenPercent
	tokenLess
	tokenLessEqual
	tokenGreater
	tokenGreaterEqual
	tokenEqual
	tokenNotEqual
	tokenAmpersand
	tokenPipe
	tokenCaret
	tokenShiftLeft
	tokenShiftRight
	tokenTwoDots
	tokenThreeDots

	tokenAs
	tokenBreak
	tokenClass
	tokenConstruct
	tokenContinue
	tokenElse
	tokenFalse
	tokenFor
	tokenForeign
	tokenIf
	tokenImport
	tokenIn
	tokenIs
	tokenNull
	tokenReturn
	tokenStatic
	tokenSuper
	tokenThis
	tokenTrue
	tokenVar
	tokenWhile

	tokenKindCount
)

type token struct {
	kind tokenKind
	// line is where the token ends. A newline belongs to the line it ends.
	line       int32
	start, end int
	// value is a number's bits, or the symbol of a name, a field or a string.
	value uint64
}

// keyword returns the kind of a reserved word, or tokenName.
func keyword(word []byte) tokenKind {
	switch string(word) {
	case "as":
		return tokenAs
	case "break":
		return tokenBreak
	case "class":
		return tokenClass
	case "construct":
		return tokenConstruct
	case "continue":
		return tokenContinue
	case "else":
		return tokenElse
	case "false":
		return tokenFalse
	case "for":
		return tokenFor
	case "foreign":
		return tokenForeign
	case "if":
		return tokenIf
	case "import":
		return tokenImport
	case "in":
		return tokenIn
	case "is":
		return tokenIs
	case "null":
		return tokenNull
	case "return":
		return tokenReturn
	case "static":
		return tokenStatic
	case "super":
		return tokenSuper
	case "this":
		return tokenThis
	case "true":
		return tokenTrue
	case "var":
		return tokenVar
	case "while":
		return tokenWhile
	}
	return tokenName
}

// punctuation gives the kind of each character that is a token by itself.
var punctuation = [256]tokenKind{
	'(': tokenLeftParen, ')': tokenRightParen, '[': tokenLeftBracket, ']': tokenRightBracket,
	'{': tokenLeftBrace, '}': tokenRightBrace, ':': tokenColon, ',': tokenComma, '#': tokenHash,
	'.': tokenDot, '?': tokenQuestion, '=': tokenAssign, '!': tokenBang, '~': tokenTilde,
	'+': tokenPlus, '-': tokenMinus, '*': tokenStar, '/': tokenSlash, '%': tokenPercent,
	'<': tokenLess, '>': tokenGreater, '&': tokenAmpersand, '|': tokenPipe, '^': tokenCaret,
}

// extended returns the token that kind becomes when c follows it, or kind.
func extended(kind tokenKind, c byte) tokenKind {
	switch {
	case c == '=' && kind == tokenAssign:
		return tokenEqual
	case c == '=' && kind == tokenBang:
		return tokenNotEqual
	case c == '=' && kind == tokenLess:
		return tokenLessEqual
	case c == '=' && kind == tokenGreater:
		return tokenGreaterEqual
	case c == '<' && kind == tokenLess:
		return tokenShiftLeft
	case c == '>' && kind == tokenGreater:
		return tokenShiftRight
	case c == '&' && kind == tokenAmpersand:
		return tokenAnd
	case c == '|' && kind == tokenPipe:
		return tokenOr
	case c == '.' && kind == tokenDot:
		return tokenTwoDots
	case c == '.' && kind == tokenTwoDots:
		return tokenThreeDots
	}
	return kind
}
