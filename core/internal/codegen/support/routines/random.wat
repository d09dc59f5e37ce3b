;; Random's primitives, as primitive.wat describes. They are the twin of corelib's
;; well: sixteen words and an index, in the bytes of a string.

func draw $state i64 -> i64
  local $words i32 $i i32 $at i32 $x i32 $left i32 $right i32 $mixed i32
  $state i32.wrap_i64 string.size i32.add tee $words i32.load 64 set $i
  $words $i 15 i32.and 2 i32.shl i32.add tee $at i32.load 0 tee $x $x 16 i32.shl i32.xor
  $words $i 13 i32.add 15 i32.and 2 i32.shl i32.add i32.load 0 tee $x $x 15 i32.shl i32.xor i32.xor set $left
  $words $i 9 i32.add 15 i32.and 2 i32.shl i32.add i32.load 0 tee $x $x 11 i32.shr_u i32.xor set $right
  $at $left $right i32.xor tee $mixed i32.store 0
  $words $i 15 i32.add 15 i32.and tee $i i32.store 64
  $words $i 2 i32.shl i32.add tee $at
  $at i32.load 0 tee $x $x 2 i32.shl i32.xor $left i32.xor $left 18 i32.shl i32.xor $right 28 i32.shl i32.xor
  $mixed i32.xor $mixed 5 i32.shl -0x25bbd2dc i32.and i32.xor tee $x i32.store 0
  $x i64.extend_i32_u

func Random.int() $random i64 $method i32 -> i64 local $state i64
  $random i32.wrap_i64 i64.load 0 tee $state i64.const null i64.eq if
    $random i64.const 0 i64.const 0 $method call primitive return
  end
  $state call draw f64.convert_i64_s i64.reinterpret_f64

func Random.float() $random i64 $method i32 -> i64 local $state i64
  $random i32.wrap_i64 i64.load 0 tee $state i64.const null i64.eq if
    $random i64.const 0 i64.const 0 $method call primitive return
  end
  $state call draw i64.const 21 i64.shl $state call draw i64.const 0x1FFFFF i64.and i64.or
  f64.convert_i64_s f64.const twoToMinus53 f64.mul i64.reinterpret_f64
