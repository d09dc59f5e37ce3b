;; Routines that reach Go and the host. A routine can call only those before it, in the
;; order of module.go. These files are in the assembler package's dialect of WebAssembly text.

func code_call $vm i32 $routine i32 $arguments i32 -> i64

func call_foreign $vm i32 $binding i32 $receiver i32

func go $routine i32 $arguments i32 -> i64
  base i32.load state.id $routine $arguments call code_call
