;; Routines that make fibers and switch between them, and call methods that may.

;; Returns a new fiber with a small stack, as heap's NewFiber does, or else fail.
;; Twin: heap.NewFiber
func newFiber $body i64 -> i64 local $code i32 $size i32 $stack i32 $fiber i32
  $body i64.const 32 i64.shr_u i32.wrap_i64 tag.fn i32.ne if i64.const fail return end
  $body i32.wrap_i64 i32.load closure.code tee $code i32.load code.frameSize 8 i32.add tee $size 128 i32.gt_u
  $code i32.load code.arity 1 i32.gt_u i32.or if i64.const fail return end
  $size call allocate set $stack
  fiber.size call allocate tee $fiber i64.const null i64.store fiber.error
  $fiber $stack i32.store fiber.stack
  $fiber $stack $size i32.add i32.store fiber.stackEnd
  $fiber $stack 8 i32.add i32.store fiber.fp
  $fiber $code code.start i32.add i32.store fiber.pc
  ;; Each of these two stores also zeroes the fields that follow.
  $fiber i64.const 0 i64.store fiber.caller
  $fiber i64.const 1 i64.store fiber.frames
  loop $.register
    $stack $size 8 i32.sub tee $size i32.add i64.const 0 i64.store 0
    $size br_if $.register
  end
  $stack $code i32.store link.code
  $stack $body i64.store 8
  $fiber i64.extend_i32_u i64.const value.fiber i64.or

;; Runs a control or a foreign method. The plain cases of Fiber's methods are done
;; here, as interp's startFiber, yield and throw do them.
;; Twin: interp.save, interp.startFiber, interp.yield, interp.throw
func control $fp i32 $budget i32 $pc i32 $method i32 -> i64
  local $link i32 $depth i32 $to i32 $from i32 $hasNoValue i32 $value i64
  $fp $pc i32.load16_u instr.top 3 i32.shl i32.add set $link
  base i32.load state.depth $budget 0xFFFF i32.and i32.add set $depth
  base i32.load state.fiber set $from
  block $.other block $.switch
    $method control.yield i32.eq tee $hasNoValue $method control.yieldValue i32.eq i32.or if
      $from i32.load fiber.caller tee $to i32.eqz br_if $.other
      $to i32.load fiber.pc i32.eqz $to i32.load8_u fiber.isHeld i32.or br_if $.other
      $from 0 i32.store fiber.caller
      $from mode.called i32.store8 fiber.mode
      br $.switch
    end
    $link i32.load 8 set $to
    $method control.call i32.eq $method control.try i32.eq i32.or tee $hasNoValue
    $method control.callValue i32.eq $method control.tryValue i32.eq i32.or i32.or if
      $to i32.load fiber.pc i32.eqz
      $to i32.load fiber.caller i32.or
      $to i32.load8_u fiber.isHeld i32.or
      $to i32.load8_u fiber.mode mode.root i32.eq i32.or
      $to $from i32.eq i32.or
      $depth $to i32.load fiber.frames i32.add base i32.load state.maxDepth i32.gt_s i32.or
      br_if $.other
      $to $from i32.store fiber.caller
      $to $depth i32.store fiber.below
      $method control.try i32.eq $method control.tryValue i32.eq i32.or if $to mode.tried i32.store8 fiber.mode end
      br $.switch
    end
    $method control.transfer i32.eq tee $hasNoValue $method control.transferValue i32.eq i32.or if
      ;; Only between fibers that nothing called, and that have run at the same depth.
      $to i32.load fiber.pc i32.eqz
      $to i32.load8_u fiber.isHeld i32.or
      $to i32.load fiber.caller $from i32.load fiber.caller i32.or i32.or
      $to i32.load fiber.below $from i32.load fiber.below i32.ne i32.or
      br_if $.other
      br $.switch
    end
    $method control.new i32.eq if
      $link i64.load 16 call newFiber tee $value i64.const fail i64.eq br_if $.other
      $value return
    end
    $method control.abort i32.ne br_if $.other
    $link i64.load 16 tee $value i64.const null i64.eq
    call caller tee $to i32.eqz i32.or $to $from i32.eq i32.or
    $from i32.load8_u fiber.mode mode.tried i32.ne i32.or
    br_if $.other
    $from $value i64.store fiber.error
    $fp $value call finish drop
    base exit.switched i32.store state.exit
    i64.const fail return
  end
    $from $fp i32.store fiber.fp
    $from $pc i32.store fiber.pc
    $from $depth $from i32.load fiber.below i32.sub i32.store fiber.frames
    $from 0 i32.store8 fiber.isPaused
    base exit.switched i32.store state.exit
    $to i64.const null $link i64.load 16 $hasNoValue select call resume drop
    i64.const fail return
  end
  $fp $budget $pc $method call host

;; Calls any method. The receiver and the arguments are in the frame.
func send $fp i32 $budget i32 $pc i32 $symbol i32 $count i32 -> i64
  local $link i32 $class i32 $cached i32 $method i32 $kind i32 $value i64
  $fp $pc i32.load16_u instr.top 3 i32.shl i32.add tee $link i64.load 8 set $value
  id.num $link i32.load 12 -1 i32.xor $value i64.const firstTagged i64.lt_u select
  tee $class cached.spread i32.mul $symbol i32.add cached.size i32.mul
  base i32.load state.methodCacheMask i32.and base i32.load state.methodCache i32.add set $cached
  block $.interpret
    $cached i32.load cached.class $class i32.eq $cached i32.load cached.symbol $symbol i32.eq i32.and if
      $cached i32.load cached.method set $method
    else
      base $symbol i64.extend_i32_u i64.store state.arguments
      go.lookUp $class call go i32.wrap_i64 tee $method i32.eqz br_if $.interpret
    end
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
