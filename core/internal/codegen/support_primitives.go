package codegen

// primitiveRoutines are named for the primitive whose common cases they handle.
// Each takes the receiver, the arguments and that primitive, which does the rest.
const primitiveRoutines = `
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

;; Gives a map its first table, unless a collection is due.
func startTable $table i64 local $run i32 $cell i32 $at i32
  base i32.load state.fuel 0 i32.lt_s if return end
  base state.tableRun i32.add tee $run i32.load run.next tee $cell $run i32.load run.end i32.lt_u if
    $run $cell table.minSize i32.add i32.store run.next
  else
    $run table.minSize call refill set $cell
  end
  loop $.entry
    $cell $at i32.add i64.const absent i64.store entry.key
    $cell $at i32.add i64.const 0 i64.store entry.value
    $at entry.size i32.add tee $at table.minSize i32.ne br_if $.entry
  end
  base i32.load8_u state.isMarking if $table call touch end
  $table i32.wrap_i64 $cell i32.store map.entries
  $table i32.wrap_i64 map.minCapacity i32.store map.capacity

;; Leaves a large table to Go, which frees it at once.
func Map.clear() $table i64 $method i32 -> i64
  $table i32.wrap_i64 i32.load map.capacity map.minCapacity i32.ne if
    $table i64.const 0 i64.const 0 $method call primitive return
  end
  $table i32.wrap_i64 i64.const 0 i64.store 0
  $table i32.wrap_i64 i64.const 0 i64.store 8
  i64.const null

func Map.[_]=(_) $table i64 $key i64 $value i64 $method i32 -> i64 local $map i32 $entry i32
  $table i32.wrap_i64 tee $map i32.load map.capacity i32.eqz if $table call startTable end
  $map i32.load map.count $map i32.load map.capacity 2 i32.shr_u 3 i32.mul i32.lt_u if
    $map $key call probe tee $entry if
      $entry i64.load entry.key i64.const absent i64.sub i64.const 2 i64.lt_u if
        $entry $key i64.store entry.key
        $map $map i32.load map.count 1 i32.add i32.store map.count
      end
      $entry $value i64.store entry.value
      base i32.load8_u state.isMarking if $map $entry i64.load entry.key call wrote $map $value call wrote end
      $value return
    end
  end
  $table $key $value $method call primitive

;; Leaves to Go a removal after which the table shrinks or is tidied.
func Map.remove(_) $table i64 $key i64 $method i32 -> i64 local $map i32 $entry i32 $capacity i32 $isCrossed i32
  $table i32.wrap_i64 tee $map $key call probe tee $entry if
    $entry i64.load entry.key i64.const absent i64.sub i64.const 2 i64.lt_u if i64.const null return end
    $map i32.load map.count $map i32.load map.capacity tee $capacity 3 i32.shr_u 3 i32.mul i32.gt_u
    $capacity map.minCapacity i32.eq i32.or
    $map i32.load map.removals $capacity 2 i32.shr_u i32.lt_u i32.and if
      $map $map i32.load map.count 1 i32.sub i32.store map.count
      $entry entry.size i32.add $map i32.load map.entries i32.sub $capacity entry.size i32.mul 1 i32.sub i32.and
      $map i32.load map.entries i32.add i64.load entry.key i64.const absent i64.ne set $isCrossed
      $map $map i32.load map.removals $isCrossed i32.add i32.store map.removals
      $entry i64.load entry.value
      $entry i64.const tombstone i64.const absent $isCrossed select i64.store entry.key
      $entry i64.const 0 i64.store entry.value
      return
    end
  end
  $table $key i64.const 0 $method call primitive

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
`
