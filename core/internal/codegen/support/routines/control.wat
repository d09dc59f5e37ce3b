;; Routines that pass control between functions, fibers and tiers.
;;
;; A $budget is (units of native stack left) << 16 | (frames that state.depth
;; does not count yet).

;; Records where the interpreter takes over. Every native frame then returns fail.
func leave $fp i32 $budget i32 $pc i32 $exit i32 -> i64
  base $fp i32.store state.fp
  base $pc i32.store state.pc
  base $exit i32.store state.exit
  base base i32.load state.depth $budget 0xFFFF i32.and i32.add i32.store state.depth
  i64.const fail

;; Leaves from a frame that has not started.
func leaveAtStart $fp i32 $budget i32 $exit i32 -> i64
  $fp $budget $fp 8 i32.sub i32.load link.code code.start i32.add $exit call leave

;; Slot 0 of the table, which every function without generated code refers to.
func interpret $fp i32 $budget i32 -> i64
  $fp $budget exit.toEntry call leaveAtStart

;; Switches to a fiber, gives $value to the call that it waits in, and returns that call.
;; Twin: interp.resume
func resume $to i32 $value i64 -> i32 local $fp i32 $pc i32
  base i32.load8_u state.isMarking if $to i64.extend_i32_u i64.const value.fiber i64.or call touch end
  base $to i32.store state.fiber
  base $to i32.load fiber.fp tee $fp i32.store state.fp
  base $to i32.load fiber.pc tee $pc i32.store state.pc
  base $to i32.load fiber.stackEnd i32.store state.stackEnd
  base $to i32.load fiber.below $to i32.load fiber.frames i32.add i32.store state.depth
  $fp $pc i32.load16_u instr.a 3 i32.shl i32.add $value i64.store 0
  $pc

;; Returns the fiber that waits for the running one, or 0, as interp's callerOf does.
;; Twin: interp.CallerOf
func caller -> i32 local $to i32
  base i32.load state.fiber i32.load fiber.caller tee $to i32.eqz if 0 return end
  0 $to $to i32.load fiber.pc i32.eqz $to i32.load8_u fiber.isHeld i32.or select

;; Ends the running fiber, and returns the call that gets its result. Returns 0
;; if that is left to Go.
;; Twin: interp.finishFiber
func finish $fp i32 $result i64 -> i32 local $from i32 $to i32
  call caller tee $to i32.eqz base i32.load state.fiber tee $from $to i32.eq i32.or if
    base $result i64.store state.result
    $fp 0 0 exit.finished call leave drop
    0 return
  end
  $from 0 i32.store fiber.stack
  $from 0 i32.store fiber.pc
  $from 0 i32.store fiber.caller
  $to $result call resume

;; Runs from state.pc, across returns and fiber switches, for as long as there
;; is an entry to go on from.
func enter local $units i32 $fp i32 $pc i32 $room i32 $result i64
  nativeStackLeft i32.load 0 set $units
  loop $.next
    ;; A transfer can pass the limit by any amount, which must not wrap round in the shift.
    base i32.load state.maxDepth base i32.load state.depth i32.sub tee $room -1 $room 0 i32.ge_s select set $room
    base i32.load state.fp tee $fp
    $room $units $room $units i32.lt_s select 16 i32.shl
    base i32.load state.pc i32.load16_u instr.slot
    call_indirect type.function tee $result
    i64.const fail i64.eq if
      base i32.load state.exit exit.switched i32.ne if return end
      base i32.load state.pc set $pc
    else
      $fp 8 i32.sub i32.load link.return tee $pc if
        base $fp 8 i32.sub $pc i32.load16_u instr.top 3 i32.shl i32.sub tee $fp i32.store state.fp
        $fp $pc i32.load16_u instr.a 3 i32.shl i32.add $result i64.store 0
        base $pc i32.store state.pc
        base base i32.load state.depth 1 i32.sub i32.store state.depth
      else
        $fp $result call finish tee $pc i32.eqz if return end
      end
    end
    $pc i32.load8_u instr.op op.call i32.eq
    $pc i32.load16_u instr.slot 0 i32.ne i32.and
    base i32.load state.fuel 0 i32.ge_s i32.and
    br_if $.next
  end
  base exit.toEntry i32.store state.exit

;; Runs a routine of Go's that may call the host, collect or switch fibers.
func host $fp i32 $budget i32 $pc i32 $routine i32 -> i64
  local $depth i32 $nativeStack i32 $result i64
  base i32.load state.depth set $depth
  nativeStackLeft i32.load 0 set $nativeStack
  base $fp i32.store state.fp
  base $pc i32.store state.pc
  base $depth $budget 0xFFFF i32.and i32.add i32.store state.depth
  nativeStackLeft $budget 16 i32.shr_u i32.store 0
  base i32.load state.id $routine $fp $pc i32.load16_u instr.top 3 i32.shl i32.add 8 i32.add call code_call
  tee $result i64.const fail i64.eq if
    base exit.failed i32.store state.exit
  else
    base $depth i32.store state.depth
  end
  nativeStackLeft $nativeStack i32.store 0
  $result

;; Calls a foreign method as interp's CallForeign does, but without Go unless the
;; host asks for something. $count includes the receiver.
;; Twin: interp.CallForeign
func foreign $fp i32 $budget i32 $pc i32 $method i32 $count i32 -> i64
  local $vm i32 $first i32 $outerBase i32 $from i32 $to i32 $fiber i32 $depth i32
        $nativeStack i32 $generation i32 $value i64
  base i32.load state.vm tee $vm i32.load vm.slotCount tee $first $count i32.add tee $to
  $vm i32.load vm.slotCapacity i32.gt_u if $fp $budget $pc $method call host return end
  $vm i32.load vm.slotBase set $outerBase
  $vm $first i32.store vm.slotBase
  $vm $to i32.store vm.slotCount
  $vm i32.load vm.slots $to 3 i32.shl i32.add set $to
  $fp $pc i32.load16_u instr.top 3 i32.shl i32.add set $from
  loop $.argument
    $to 8 i32.sub tee $to $from $count 3 i32.shl i32.add i64.load 0 tee $value i64.store 0
    $count 1 i32.sub tee $count br_if $.argument
  end

  base $fp i32.store state.fp
  base $pc i32.store state.pc
  base base i32.load state.depth tee $depth $budget 0xFFFF i32.and i32.add i32.store state.depth
  base i32.load state.fiber tee $fiber $fp i32.store fiber.fp
  $fiber $pc i32.store fiber.pc
  $fiber 0 i32.store8 fiber.isPaused
  $fiber 1 i32.store8 fiber.isHeld
  base 1 i32.store8 callback.inForeignMethod
  base 1 i32.store8 callback.mayWait
  base i32.load state.generation set $generation
  nativeStackLeft i32.load 0 set $nativeStack
  nativeStackLeft $budget 16 i32.shr_u i32.store 0

  base i32.load state.id $method method.kindBits i32.shr_u
  -1 set $to
  $value i64.const firstTagged i64.ge_u if
    $value i64.const 32 i64.shr_u i32.wrap_i64 -1 i32.xor info.size i32.mul base i32.load state.classes i32.add
    i32.load8_u info.kind kind.foreign i32.eq if $value i32.wrap_i64 i32.load 0 set $to end
  end
  $to call call_foreign

  nativeStackLeft $nativeStack i32.store 0
  base i32.load callback.requests
  base i64.load callback.abort i64.const null i64.ne i32.or
  base i32.load state.generation $generation i32.ne i32.or
  base i32.load state.fuel 0 i32.lt_s i32.or if
    base $generation i64.extend_i32_u i64.store state.arguments
    go.finishForeign $outerBase call go tee $value i64.const fail i64.eq if
      base exit.failed i32.store state.exit
      $value return
    end
  else
    $vm i32.load vm.slots $first 3 i32.shl i32.add i64.load 0 set $value
    $vm $first i32.store vm.slotCount
    $vm $outerBase i32.store vm.slotBase
    $fiber 0 i32.store8 fiber.isHeld
    base 0 i32.store8 callback.inForeignMethod
    base 0 i32.store8 callback.mayWait
  end
  base $depth i32.store state.depth
  $value
