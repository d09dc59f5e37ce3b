;; Routines named for the primitive whose common cases they handle. Each takes the
;; receiver, the arguments and that primitive, which does the rest.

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

func Object.type $value i64 $method i32 -> i64
  id.num $value i64.const 32 i64.shr_u i32.wrap_i64 -1 i32.xor $value i64.const firstTagged i64.lt_u select
  info.size i32.mul base i32.load state.classes i32.add i32.load info.object i64.load 0

func Object.same(_,_) $class i64 $a i64 $b i64 $method i32 -> i64 local $tag i32
  $a $b i64.eq if i64.const true return end
  $a i64.const 32 i64.shr_u i32.wrap_i64 tee $tag tag.string i32.ne $tag tag.range i32.ne i32.and
  if i64.const false return end
  $class $a $b $method call primitive

;; The second case is corelib's shortModulo.
func Num.%(_) $a i64 $b i64 $method i32 -> i64 local $x f64 $y f64 $i i64 $j i64 $times f64 $high f64
  $a f64.reinterpret_i64 f64.abs tee $x i64.trunc_sat_f64_s tee $i f64.convert_i64_s $x f64.eq
  $b f64.reinterpret_i64 f64.abs tee $y i64.trunc_sat_f64_s tee $j f64.convert_i64_s $y f64.eq i32.and
  $x f64.const two62 f64.lt i32.and $y f64.const two62 f64.lt i32.and $j i64.const 0 i64.ne i32.and if
    $i $j i64.rem_u f64.convert_i64_s $a f64.reinterpret_i64 f64.copysign i64.reinterpret_f64 return
  end
  $x $y f64.div f64.trunc tee $times f64.const two26 f64.lt $x $y f64.max f64.const two62 f64.lt i32.and if
    $x $times $y i64.reinterpret_f64 i64.const -0x8000000 i64.and f64.reinterpret_i64 tee $high f64.mul f64.sub
    $times $y $high f64.sub f64.mul f64.sub tee $x $y f64.add $x $x f64.const 0 f64.lt select
    $a f64.reinterpret_i64 f64.copysign i64.reinterpret_f64 return
  end
  $a $b i64.const 0 $method call primitive

func Num.toString $n i64 $method i32 -> i64 local $text i64
  base $n i64.store state.arguments
  base state.arguments i32.add 1 call join tee $text i64.const fail i64.ne if $text return end
  $n i64.const 0 i64.const 0 $method call primitive
