package core

import (
	"strconv"
	"strings"

	"wrenwasm/core/internal/bytecode"
)

// arityOf checks a signature, and returns how many arguments its method takes.
func (vm *VM) arityOf(signature string) (int, error) {
	if vm.refusal != nil {
		return 0, vm.refusal
	}
	switch arity := parseSignature(signature); {
	case arity < 0:
		return 0, wrongState(quote(signature) + " is not a signature; those look like name, name(_,_), name=(_), [_] or +(_)")
	case arity > bytecode.MaxArguments:
		return 0, wrongState("the signature " + quote(signature) + " has more than " + strconv.Itoa(bytecode.MaxArguments) + " parameters")
	default:
		return arity, nil
	}
}

// parseSignature returns a signature's arity, or -1 if it is malformed.
func parseSignature(signature string) int {
	switch signature {
	case "-", "!", "~":
		return 0
	case "+(_)", "-(_)", "*(_)", "/(_)", "%(_)", "<(_)", ">(_)", "<=(_)", ">=(_)", "==(_)", "!=(_)",
		"&(_)", "|(_)", "^(_)", "<<(_)", ">>(_)", "..(_)", "...(_)":
		return 1
	}

	getter, isSetter := strings.CutSuffix(signature, "=(_)")
	arity := 0
	if name, _, hasList := strings.Cut(getter, "("); hasList {
		if isSetter || !isName(name) {
			return -1
		}
		return countParameters(getter[len(name):], ')')
	} else if strings.HasPrefix(getter, "[") {
		if arity = countParameters(getter, ']'); arity < 1 {
			return -1
		}
	} else if !isName(getter) {
		return -1
	}
	if isSetter {
		arity++
	}
	return arity
}

// countParameters reads a list such as "(_,_)", or returns -1.
func countParameters(list string, closer byte) int {
	if len(list) < 2 || list[len(list)-1] != closer {
		return -1
	}
	inside := list[1 : len(list)-1]
	if len(inside)%2 == 0 && inside != "" {
		return -1
	}
	for i := range len(inside) {
		if inside[i] != "_,"[i%2] {
			return -1
		}
	}
	return (len(inside) + 1) / 2
}

func isName(name string) bool {
	for i := range len(name) {
		c := name[i]
		isLetter := 'a' <= c|0x20 && c|0x20 <= 'z'
		if !isLetter && (i == 0 || c != '_' && (c < '0' || c > '9')) {
			return false
		}
	}
	return name != ""
}
