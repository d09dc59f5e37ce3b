;; The support module: what all of a VM's generated code shares. It is written
;; in the assembler package's dialect, with the symbols of layout.go, and "base"
;; is the address of the VM's heap.State.
;;
;; A $budget is (units of native stack left) << 16 | (frames that state.depth
;; does not count yet).

func code_call $vm i32 $routine i32 $arguments i32 -> i64

func go $routine i32 $arguments i32 -> i64
  base i32.load state.id $routine $arguments call code_call

;; ---- Passing control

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

;; Runs from state.pc, across returns and fiber switches, for as long as there
;; is an entry to go on from.
func enter local $fp i32 $pc i32 $room i32 $result i64
  loop $.next
    base i32.load state.maxDepth base i32.load state.depth i32.sub set $room
    base i32.load state.fp tee $fp
    $room base i32.load state.nativeStack $room base i32.load state.nativeStack i32.lt_s select 16 i32.shl
    base i32.load state.pc i32.load16_u instr.slot
    call_indirect type.function tee $result
    i64.const fail i64.eq if
      base i32.load state.exit exit.switched i32.ne if return end
      base i32.load state.pc set $pc
    else
      $fp 8 i32.sub i32.load link.return tee $pc i32.eqz if
        base $result i64.store state.result
        $fp 0 0 exit.finished call leave drop return
      end
      base $fp 8 i32.sub $pc i32.load16_u instr.top 3 i32.shl i32.sub tee $fp i32.store state.fp
      $fp $pc i32.load16_u instr.a 3 i32.shl i32.add $result i64.store 0
      base $pc i32.store state.pc
      base base i32.load state.depth 1 i32.sub i32.store state.depth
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
  base i32.load state.nativeStack set $nativeStack
  base $fp i32.store state.fp
  base $pc i32.store state.pc
  base $depth $budget 0xFFFF i32.and i32.add i32.store state.depth
  base $budget 16 i32.shr_u i32.store state.nativeStack
  base i32.load state.id $routine $fp $pc i32.load16_u instr.top 3 i32.shl i32.add 8 i32.add call code_call
  tee $result i64.const fail i64.eq if
    base exit.failed i32.store state.exit
  else
    base $depth i32.store state.depth
  end
  base $nativeStack i32.store state.nativeStack
  $result

;; Saves the running fiber, and gives $value to the call that $to waits in.
func switch $fp i32 $pc i32 $depth i32 $to i32 $value i64 -> i64 local $from i32
  base i32.load state.fiber tee $from $fp i32.store fiber.fp
  $from $pc i32.store fiber.pc
  $from $depth $from i32.load fiber.below i32.sub i32.store fiber.frames
  $from 0 i32.store8 fiber.isPaused
  base $to i32.store state.fiber
  base $to i32.load fiber.fp tee $fp i32.store state.fp
  base $to i32.load fiber.pc tee $pc i32.store state.pc
  base $to i32.load fiber.stackEnd i32.store state.stackEnd
  base $to i32.load fiber.below $to i32.load fiber.frames i32.add i32.store state.depth
  $fp $pc i32.load16_u instr.a 3 i32.shl i32.add $value i64.store 0
  base exit.switched i32.store state.exit
  i64.const fail

;; Runs a control or a foreign method. The plain cases of Fiber's call and
;; yield are done here, as interp's startFiber and yield do them.
func control $fp i32 $budget i32 $pc i32 $method i32 -> i64
  local $link i32 $depth i32 $to i32 $from i32
  $fp $pc i32.load16_u instr.top 3 i32.shl i32.add set $link
  base i32.load state.depth $budget 0xFFFF i32.and i32.add set $depth
  base i32.load state.fiber set $from
  block $.other
    $method control.call i32.eq $method control.callValue i32.eq i32.or if
      $link i32.load 8 tee $to i32.load fiber.pc i32.eqz
      $to i32.load fiber.caller i32.or
      $to i32.load8_u fiber.isHeld i32.or
      $to i32.load8_u fiber.mode mode.root i32.eq i32.or
      $to $from i32.eq i32.or
      $depth $to i32.load fiber.frames i32.add base i32.load state.maxDepth i32.gt_s i32.or
      br_if $.other
      $to $from i32.store fiber.caller
      $to $depth i32.store fiber.below
      $fp $pc $depth $to i64.const null $link i64.load 16 $method control.call i32.eq select
      call switch return
    end
    $method control.yield i32.eq $method control.yieldValue i32.eq i32.or if
      $from i32.load fiber.caller tee $to i32.eqz br_if $.other
      $to i32.load fiber.pc i32.eqz $to i32.load8_u fiber.isHeld i32.or br_if $.other
      $from 0 i32.store fiber.caller
      $from mode.called i32.store8 fiber.mode
      $fp $pc $depth $to i64.const null $link i64.load 16 $method control.yield i32.eq select
      call switch return
    end
  end
  $fp $budget $pc $method call host

;; Calls any method. The receiver and the arguments are in the frame.
func send $fp i32 $budget i32 $pc i32 $symbol i32 $count i32 -> i64
  local $link i32 $info i32 $method i32 $kind i32 $value i64
  $fp $pc i32.load16_u instr.top 3 i32.shl i32.add tee $link i64.load 8 set $value
  id.num $link i32.load 12 -1 i32.xor $value i64.const firstTagged i64.lt_u select
  info.size i32.mul base i32.load state.classes i32.add set $info
  block $.interpret
    $symbol $info i32.load info.methodCount i32.ge_u br_if $.interpret
    $info i32.load info.methods $symbol 2 i32.shl i32.add i32.load 0 tee $method i32.eqz br_if $.interpret
    $method method.kindMask i32.and tee $kind if
      $kind method.primitive i32.eq if
        base i32.load state.id $method $link 8 i32.add call code_call
        tee $value i64.const fail i64.eq br_if $.interpret
        $value return
      end
      $kind method.closure i32.ne if $fp $budget $pc $method call control return end
      $value i32.wrap_i64 i32.load closure.code tee $method i32.load code.arity $count i32.gt_u br_if $.interpret
    end
    $link $pc i32.store link.return
    $link $method i32.store link.code
    $link 8 i32.add $budget 1 i32.add $method i32.load16_u code.slot call_indirect type.function
    return
  end
  $fp $budget $pc exit.before call leave

;; ---- Memory

;; Allocates from a size class whose current run is used up.
func refill $run i32 $size i32 -> i32 local $cell i32
  $run i32.load run.more tee $cell i32.eqz if
    go.refill $size call go i32.wrap_i64 return
  end
  $run $cell $size i32.add i32.store run.next
  $run $cell i32.load runLink.end i32.store run.end
  $run $cell i32.load runLink.more i32.store run.more
  $cell

;; Allocates 1 to 128 bytes.
func allocate $size i32 -> i32 local $run i32 $cell i32
  $size 7 i32.add -8 i32.and tee $size 3 i32.shr_u 1 i32.sub run.size i32.mul base state.runs i32.add i32.add
  tee $run i32.load run.next tee $cell $run i32.load run.end i32.ge_u if
    $run $size call refill return
  end
  $run $cell $size i32.add i32.store run.next
  $cell

;; Copies a few bytes. memory.copy would be a call into the engine.
func copy $to i32 $from i32 $count i32
  block $.words loop $.word
    $count 8 i32.lt_u br_if $.words
    $to $count 8 i32.sub tee $count i32.add $from $count i32.add i64.load 0 i64.store 0
    br $.word
  end end
  loop $.byte
    $count if
      $to $count 1 i32.sub tee $count i32.add $from $count i32.add i32.load8_u 0 i32.store8 0
      br $.byte
    end
  end

;; Makes room in a full list, and returns whether it could.
func growList $list i32 -> i32 local $bytes i32 $data i32
  $list i32.load list.count 8 i32.gt_u if go.reserve $list call go i64.const fail i64.ne return end
  32 $list i32.load list.count 4 i32.shl tee $bytes $bytes 32 i32.lt_u select tee $bytes call allocate
  tee $data $list i32.load list.data $list i32.load list.count 3 i32.shl call copy
  $list $data i32.store list.data
  $list $bytes 3 i32.shr_u i32.store list.capacity
  1

;; ---- Values

;; Calls a primitive in Go.
func primitive $receiver i64 $first i64 $second i64 $method i32 -> i64 local $arguments i32
  base state.arguments i32.add tee $arguments $receiver i64.store 0
  $arguments $first i64.store 8
  $arguments $second i64.store 16
  base i32.load state.id $method $arguments call code_call

;; Compares two strings. The result is 2 if the run has to stop.
func sameText $a i32 $b i32 -> i32 local $count i32
  $a i32.load string.length tee $count $b i32.load string.length i32.ne if 0 return end
  $count 256 i32.gt_u if
    $a i64.extend_i32_u i64.const value.string i64.or $b i64.extend_i32_u i64.const value.string i64.or
    i64.const 0 go.equal call primitive i32.wrap_i64 return
  end
  $a i32.load string.data set $a
  $b i32.load string.data set $b
  loop $.word
    $count 8 i32.ge_u if
      $a $count 8 i32.sub tee $count i32.add i64.load 0 $b $count i32.add i64.load 0 i64.eq br_if $.word
      0 return
    end
  end
  $a i64.load 0 $b i64.load 0 i64.xor
  i64.const 1 $count 3 i32.shl i64.extend_i32_u i64.shl i64.const 1 i64.sub i64.and i64.eqz

;; Returns the index that $value stands for, counting back from $count if it is
;; negative, or -1 if there is none.
func index $value i64 $count i32 -> i32 local $index i64
  $value f64.reinterpret_i64 i64.trunc_sat_f64_s tee $index f64.convert_i64_s $value f64.reinterpret_i64 f64.ne
  if -1 return end
  $index $count i64.extend_i32_u i64.add $index $index i64.const 0 i64.lt_s select tee $index i32.wrap_i64
  -1 $index $count i64.extend_i32_u i64.lt_u select

func justAbove $n f64 -> f64
  $n $n f64.sub f64.const 0 f64.eq $n f64.const 0 f64.lt i32.or i32.eqz if $n $n f64.sub return end
  $n f64.abs i64.reinterpret_f64 i64.const 1 i64.add $n i64.reinterpret_f64 i64.const 1 i64.sub
  $n f64.const 0 f64.ge select f64.reinterpret_i64

;; Returns the entry that holds a number or string $key or, failing that, the
;; one that would, as heap's find does. Returns 0 for anything harder.
func probe $map i32 $key i64 -> i32
  local $hash i32 $text i32 $next i32 $end i32 $entry i32 $free i32 $x i64
  $map i32.load map.capacity i32.eqz if 0 return end
  $key i64.const firstTagged i64.lt_u if
    $key i64.const -1 i64.xor $key i64.const 18 i64.shl i64.add tee $x
    $x i64.const 31 i64.shr_u i64.xor i64.const 21 i64.mul tee $x
    $x i64.const 11 i64.shr_u i64.xor i64.const 65 i64.mul tee $x
    $x i64.const 22 i64.shr_u i64.xor i32.wrap_i64 set $hash
  else
    $key i64.const 32 i64.shr_u i32.wrap_i64 tag.string i32.ne if 0 return end
    $key i32.wrap_i64 tee $text i32.load string.hash tee $hash i32.eqz if
      $text i32.load string.length 1 i32.sub 256 i32.ge_u if 0 return end
      $text i32.load string.data tee $next $text i32.load string.length i32.add set $end
      fnv.offset set $hash
      loop $.byte
        $hash $next i32.load8_s 0 i32.xor fnv.prime i32.mul set $hash
        $next 1 i32.add tee $next $end i32.lt_u br_if $.byte
      end
      $text $hash i32.store string.hash
    end
  end
  $hash tee $next 100 i32.add set $end
  loop $.probe
    $map i32.load map.entries $next $map i32.load map.capacity 1 i32.sub i32.and entry.size i32.mul i32.add
    tee $entry i64.load entry.key tee $x $key i64.eq if $entry return end
    $x i64.const absent i64.sub i64.const 2 i64.lt_u if
      $free $entry $free select set $free
      $x i64.const absent i64.eq if $free return end
    else
      $text if $x i64.const 32 i64.shr_u i32.wrap_i64 tag.string i32.eq if
        $x i32.wrap_i64 i32.load string.hash $hash i32.eq if
          $text $x i32.wrap_i64 call sameText 1 i32.eq if $entry return end 0 return
        end
      end end
    end
    $next 1 i32.add tee $next $end i32.ne br_if $.probe
  end
  0

;; ---- Primitives
;;
;; These are named for the primitive whose common cases they handle. Each takes
;; the receiver, the arguments and that primitive, which does the rest.

func Object.is(_) $value i64 $class i64 $method i32 -> i64 local $next i64 $steps i32
  $class i64.const firstTagged i64.ge_u if
    $class i64.const 32 i64.shr_u i32.wrap_i64 -1 i32.xor
    info.size i32.mul base i32.load state.classes i32.add i32.load8_u info.kind kind.class i32.eq if
      id.num $value i64.const 32 i64.shr_u i32.wrap_i64 -1 i32.xor $value i64.const firstTagged i64.lt_u select
      info.size i32.mul base i32.load state.classes i32.add i32.load info.object i64.load 0 set $next
      loop $.superclass
        $next $class i64.eq if i64.const true return end
        $next i32.wrap_i64 i64.load class.superclass tee $next i64.const null i64.eq if i64.const false return end
        $steps 1 i32.add tee $steps 32 i32.lt_u br_if $.superclass
      end
    end
  end
  $value $class i64.const 0 $method call primitive

func Num.%(_) $a i64 $b i64 $method i32 -> i64 local $x f64 $y f64 $i i64 $j i64
  $a f64.reinterpret_i64 f64.abs tee $x i64.trunc_sat_f64_s tee $i f64.convert_i64_s $x f64.eq
  $b f64.reinterpret_i64 f64.abs tee $y i64.trunc_sat_f64_s tee $j f64.convert_i64_s $y f64.eq i32.and
  $x f64.const two62 f64.lt i32.and $y f64.const two62 f64.lt i32.and $j i64.const 0 i64.ne i32.and if
    $i $j i64.rem_u f64.convert_i64_s $a f64.reinterpret_i64 f64.copysign i64.reinterpret_f64 return
  end
  $a $b i64.const 0 $method call primitive

func List.[_] $list i64 $index i64 $method i32 -> i64 local $i i32
  $index $list i32.wrap_i64 i32.load list.count call index tee $i 0 i32.ge_s if
    $list i32.wrap_i64 i32.load list.data $i 3 i32.shl i32.add i64.load 0 return
  end
  $list $index i64.const 0 $method call primitive

func List.[_]=(_) $list i64 $index i64 $value i64 $method i32 -> i64 local $i i32
  $index $list i32.wrap_i64 i32.load list.count call index tee $i 0 i32.ge_s if
    $list i32.wrap_i64 i32.load list.data $i 3 i32.shl i32.add $value i64.store 0
    $value return
  end
  $list $index $value $method call primitive

;; Takes the last element, unless that leaves the list sparse enough to shrink.
func List.removeAt(_) $value i64 $index i64 $method i32 -> i64 local $list i32 $last i32
  $value i32.wrap_i64 tee $list i32.load list.count 1 i32.sub tee $last 0 i32.ge_s
  $index $last 1 i32.add call index $last i32.eq i32.and
  $list i32.load list.capacity 1024 i32.le_u $last $list i32.load list.capacity 2 i32.shr_u i32.ge_u i32.or i32.and if
    $list $last i32.store list.count
    $list i32.load list.data $last 3 i32.shl i32.add i64.load 0 return
  end
  $value $index i64.const 0 $method call primitive

func Map.[_] $map i64 $key i64 $method i32 -> i64 local $entry i32
  $map i32.wrap_i64 $key call probe tee $entry if
    i64.const null $entry i64.load entry.value
    $entry i64.load entry.key i64.const absent i64.sub i64.const 2 i64.lt_u select return
  end
  $map $key i64.const 0 $method call primitive

func Map.containsKey(_) $map i64 $key i64 $method i32 -> i64 local $entry i32
  $map i32.wrap_i64 $key call probe tee $entry if
    i64.const false i64.const true
    $entry i64.load entry.key i64.const absent i64.sub i64.const 2 i64.lt_u select return
  end
  $map $key i64.const 0 $method call primitive

func Map.[_]=(_) $table i64 $key i64 $value i64 $method i32 -> i64 local $map i32 $entry i32
  $table i32.wrap_i64 tee $map i32.load map.count $map i32.load map.capacity 2 i32.shr_u 3 i32.mul i32.lt_u if
    $map $key call probe tee $entry if
      $entry i64.load entry.key i64.const absent i64.sub i64.const 2 i64.lt_u if
        $entry $key i64.store entry.key
        $map $map i32.load map.count 1 i32.add i32.store map.count
      end
      $entry $value i64.store entry.value
      $value return
    end
  end
  $table $key $value $method call primitive

func Map.iterate(_) $table i64 $at i64 $method i32 -> i64 local $map i32 $i i32 $end i32
  $at $table i32.wrap_i64 tee $map i32.load map.capacity call index tee $i 0 i32.ge_s
  $at i64.const 0 i64.ge_s i32.and $at i64.const null i64.eq i32.or if
    $i 100 i32.add set $end
    loop $.entry
      $i 1 i32.add tee $i $map i32.load map.capacity i32.ge_u if i64.const false return end
      $map i32.load map.entries $i entry.size i32.mul i32.add i64.load entry.key
      i64.const absent i64.sub i64.const 2 i64.ge_u if $i f64.convert_i32_s i64.reinterpret_f64 return end
      $i $end i32.ne br_if $.entry
    end
  end
  $table $at i64.const 0 $method call primitive

func String.+(_) $a i64 $b i64 $method i32 -> i64
  local $left i32 $right i32 $length i32 $data i32 $buffer i32 $text i32
  block $.other
    $b i64.const 32 i64.shr_u i32.wrap_i64 tag.string i32.ne br_if $.other
    $b i32.wrap_i64 i32.load string.length tee $right i32.eqz if $a return end
    $a i32.wrap_i64 i32.load string.length tee $left i32.eqz if $b return end
    $left $right i32.add tee $length string.minShared i32.lt_u if
      $length string.size i32.add call allocate tee $text string.size i32.add
      tee $data $a i32.wrap_i64 i32.load string.data $left call copy
    else
      ;; Only a short addition to the end of what a buffer holds, as in heap's Extend.
      $a i32.wrap_i64 i32.load string.data tee $data 7 i32.and $right 256 i32.gt_u i32.or br_if $.other
      $data buffer.size i32.sub tee $buffer i32.load buffer.used $left i32.ne
      $length $buffer i32.load buffer.capacity i32.gt_u i32.or br_if $.other
      $buffer $length i32.store buffer.used
      string.size call allocate set $text
    end
    $data $left i32.add $b i32.wrap_i64 i32.load string.data $right call copy
    $text $length i32.store string.length
    $text 0 i32.store string.hash
    $text $data i32.store string.data
    $text i64.extend_i32_u i64.const value.string i64.or return
  end
  $a $b i64.const 0 $method call primitive
