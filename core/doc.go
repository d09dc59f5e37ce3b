// Package core embeds Wren 0.4.0 in a Go program.
//
//	vm, err := core.NewVM(core.Config{
//		Write:  func(text []byte) { os.Stdout.Write(text) },
//		Report: func(r core.Report) { log.Println(r.Message) },
//	})
//	if err != nil {
//		return err
//	}
//	defer vm.Free()
//	result, err := vm.Interpret("main", []byte(`System.print("Hello")`))
//
// Start with [Config], which has the callbacks and the limits, and [VM], which
// lists its methods by purpose. Values pass in and out through numbered slots,
// and a [Handle] keeps one between calls. docs/go.md, in the repository, says
// how another module depends on this one.
//
// # Errors
//
// What a script gets wrong is no Go error: it is a [Result], and its message
// goes to [Config.Report]. An error means that the host's call was wrong. It is
// a [*Misuse], and the call has changed nothing.
//
// # Callbacks and goroutines
//
// A callback may call back into its VM, except that Finalize and Interrupt may
// only release handles and call [VM.Stop]. A VM belongs to one goroutine at a
// time; different VMs share nothing that a script can see.
//
// # What a Go program can ignore
//
// [CodeChecking], [CodeHost], [FreedVM], [GuardStack], [HasRoom], [JIT] and
// [Plumbing] serve the WebAssembly module that is built from this package.
package core
