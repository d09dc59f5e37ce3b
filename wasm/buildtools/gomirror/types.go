package gomirror

// A Slice is one of any type.
//
//mirror:whole runtime.slice
type Slice struct {
	At       uint64 `go:"array"`
	Length   uint64 `go:"len"`
	Capacity uint64 `go:"cap"`
}

// A StructType is followed by a MethodHeader if it has methods, and then by its fields.
//
//mirror:whole internal/abi.StructType
type StructType struct {
	_      [5]uint32
	Flags  uint8 `go:"Type.TFlag"`
	_      [2]uint8
	Kind   uint8 `go:"Type.Kind_"`
	_      [4]uint64
	Fields Slice `go:"Fields"`
}

// A type's kind, and one of its flags.
const (
	StructKind = 25 //mirror:value internal/abi.Struct
	HasMethods = 1  //mirror:value internal/abi.TFlagUncommon
)

// A MethodHeader says where a type's methods are listed.
//
//mirror:whole internal/abi.UncommonType
type MethodHeader struct{ _ [4]uint32 }

// A StructField holds the address of its name.
//
//mirror:whole internal/abi.StructField
type StructField struct {
	Name uint64 `go:"Name"`
	_    [2]uint64
}

// A Method holds the offset of its name among the types, and that of its function in the code.
//
//mirror:whole internal/abi.Method
type Method struct {
	Name             uint32 `go:"Name"`
	_                uint32
	ThroughInterface uint32 `go:"Ifn"`
	_                uint32
}

// LastNameFlag is the highest bit that the first byte of a name can have. Its length and its text come next.
//
//mirror:text internal/abi/type.go if embedded { bits |= 1 << %d } b := make([]byte, l) b[0] = bits copy(b[1:], nameLen[:nameLenLen]) copy(b[1+nameLenLen:], n)
const LastNameFlag = 3

// An Itab is the table of an interface. It goes on for as many methods as that has.
//
//mirror:whole internal/abi.ITab
type Itab struct {
	_           [3]uint64
	FirstMethod uint64 `go:"Fun"`
}
