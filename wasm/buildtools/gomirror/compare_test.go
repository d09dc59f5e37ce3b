package gomirror

import (
	"errors"
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
)

// compare says how the toolchain's source differs from a claim, if it does.
func (s *source) compare(c claim) error {
	symbol := c.argument
	switch c.kind {
	case "text":
		return s.compareText(c)
	case "function":
		symbol = constant.StringVal(c.subject.(*types.Const).Val())
	}
	original := s.lookUp(symbol)
	if original == nil {
		return fmt.Errorf("Go has no %s", symbol)
	}
	switch c.kind {
	case "function":
		if _, ok := original.(*types.Func); !ok {
			return fmt.Errorf("Go has %v", original)
		}
	case "value":
		theirs, ok := original.(*types.Const)
		if !ok {
			return fmt.Errorf("Go has %v", original)
		} else if constant.Compare(c.subject.(*types.Const).Val(), token.NEQ, theirs.Val()) {
			return fmt.Errorf("Go's value is %v", theirs.Val())
		}
	case "whole", "start":
		size, err := compareFields(c.subject.Type(), 0, original)
		if theirs := wasmSizes.Sizeof(original.Type()); err == nil && (size > theirs || size < theirs && c.kind == "whole") {
			return fmt.Errorf("Go's size is %d, not %d", theirs, size)
		}
		return err
	case "linkname":
		if ours, theirs := s.shapeOf(c.subject.Type()), s.shapeOf(original.Type()); ours != theirs {
			return fmt.Errorf("Go has %v, of shape %s, not %s", original, theirs, ours)
		}
	default:
		return fmt.Errorf("mirror:%s means nothing", c.kind)
	}
	return nil
}

// compareText takes any white space for any other.
func (s *source) compareText(c claim) error {
	file, text, _ := strings.Cut(c.argument, " ")
	if subject, ok := c.subject.(*types.Const); ok && strings.Contains(text, "%") {
		text = fmt.Sprintf(text, constant.Val(subject.Val()))
	}
	content, err := os.ReadFile(filepath.Join(s.root, "src", file))
	if err == nil && !strings.Contains(strings.Join(strings.Fields(string(content)), " "), text) {
		return fmt.Errorf("%s lacks the text %s", file, text)
	}
	return err
}

// compareFields returns where a mirror that starts at an offset ends. The build reads one with no gaps between its fields.
func compareFields(mirror types.Type, at int64, original types.Object) (end int64, err error) {
	fields := mirror.Underlying().(*types.Struct)
	var errs []error
	for i := range fields.NumFields() {
		field, path := fields.Field(i), reflect.StructTag(fields.Tag(i)).Get("go")
		size := wasmSizes.Sizeof(field.Type())
		switch offset, theirs := findField(original.Type(), path); {
		case field.Embedded():
			_, err := compareFields(field.Type(), at, original)
			errs = append(errs, err)
		case field.Name() == "_":
		case theirs == nil:
			errs = append(errs, fmt.Errorf("Go has no field %q for %s", path, field.Name()))
		// A field of no size marks only a place.
		case offset != at || size != 0 && size != wasmSizes.Sizeof(theirs):
			errs = append(errs, fmt.Errorf("Go's %s has %d bytes at %d, not %d at %d", path, wasmSizes.Sizeof(theirs), offset, size, at))
		}
		at += size
	}
	return at, errors.Join(errs...)
}

// findField follows a path such as "stack.lo". The type is nil if that leads nowhere.
func findField(within types.Type, path string) (offset int64, _ types.Type) {
	for name := range strings.SplitSeq(path, ".") {
		outer, ok := within.Underlying().(*types.Struct)
		if !ok {
			return 0, nil
		}
		fields := slices.Collect(outer.Fields())
		i := slices.IndexFunc(fields, func(field *types.Var) bool { return field.Name() == name })
		if i < 0 {
			return 0, nil
		}
		offset, within = offset+wasmSizes.Offsetsof(fields)[i], fields[i].Type()
	}
	return offset, within
}

// shapeOf describes what two declarations of one symbol must agree on. For a function, that is the size of each
// argument and result. For a variable, it is the type, with each mirror standing for its original.
func (s *source) shapeOf(t types.Type) string {
	switch t := t.(type) {
	case *types.Signature:
		sizes := func(variables []*types.Var) (sizes []int64) {
			for _, v := range variables {
				sizes = append(sizes, wasmSizes.Sizeof(v.Type()))
			}
			return sizes
		}
		arguments := slices.Collect(t.Params().Variables())
		if t.Recv() != nil {
			arguments = slices.Insert(arguments, 0, t.Recv())
		}
		return fmt.Sprint(sizes(arguments), sizes(slices.Collect(t.Results().Variables())))
	case *types.Pointer:
		return "*" + s.shapeOf(t.Elem())
	case *types.Named:
		for _, c := range s.claims(t.Obj().Pkg().Path())[t.Obj()] {
			if c.kind == "whole" || c.kind == "start" {
				return c.argument
			}
		}
		// The runtime hides this pointer from its collector.
		if t.String() == "runtime.memHdrPtr" {
			return "*runtime.memHdr"
		}
	}
	return t.String()
}
