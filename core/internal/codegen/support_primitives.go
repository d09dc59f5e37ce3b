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

func Num.%(_) $a i64 $b i64 $method i32 -> i64 local $x f64 $y f64 $i i64 $j i64
  $a f64.reinterpret_i64 f64.abs tee $x i64.trunc_sat_f64_s tee $i f64.convert_i64_s $x f64.eq
  $b f64.reinterpret_i64 f64.abs tee $y i64.trunc_sat_f64_s tee $j f64.convert_i64_s $y f64.eq i32.and
  $x f64.const two62 f64.lt i32.and $y f64.const two62 f64.lt i32.and $j i64.const 0 i64.ne i32.and if
    $i $j i64.rem_u f64.convert_i64_s $a f64.reinterpret_i64 f64.copysign i64.reinterpret_f64 return
  end
  $a $b i64.const 0 $method call primitive

func Num.toString $n i64 $method i32 -> i64 local $text i64
  base $n i64.store state.arguments
  base state.arguments i32.add 1 call join tee $text i64.const fail i64.ne if $text return end
  $n i64.const 0 i64.const 0 $method call primitive

func List.[_] $list i64 $index i64 $method i32 -> i64 local $i i32
  $index $list i32.wrap_i64 i32.load list.count call index tee $i 0 i32.ge_s if
    $list i32.wrap_i64 i32.load list.data $i 3 i32.shl i32.add i64.load 0 return
  end
  $list $index i64.const 0 $method call primitive

func List.[_]=(_) $list i64 $index i64 $value i64 $method i32 -> i64 local $i i32
  $index $list i32.wrap_i64 i32.load list.count call index tee $i 0 i32.ge_s if
    $list i32.wrap_i64 i32.load list.data $i 3 i32.shl i32.add $value i64.store 0
    base i32.load8_u state.isMarking if $list i32.wrap_i64 $value call wrote end
    $value return
  end
  $list $index $value $method call primitive

;; Takes the first or last element, unless that leaves the list sparse enough to shrink.
func List.removeAt(_) $value i64 $index i64 $method i32 -> i64 local $list i32 $last i32 $i i32 $size i32
  $index $value i32.wrap_i64 tee $list i32.load list.count tee $last call index tee $i 0 i32.ge_s
  $list i32.load list.front $list i32.load list.capacity i32.add tee $size list.maxUnshrunk i32.le_u
  $last 1 i32.sub tee $last $size 2 i32.shr_u i32.ge_u i32.or i32.and if
    $i $last i32.eq if
      $list $last i32.store list.count
      $list i32.load list.data $last 3 i32.shl i32.add i64.load 0 return
    end
    $i i32.eqz if
      $list $last i32.store list.count
      $list $list i32.load list.front 1 i32.add i32.store list.front
      $list $list i32.load list.capacity 1 i32.sub i32.store list.capacity
      $list $list i32.load list.data tee $i 8 i32.add i32.store list.data
      $i i64.load 0 return
    end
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

func String.+(_) $a i64 $b i64 $method i32 -> i64
  local $left i32 $right i32 $length i32 $data i32 $holder i32 $text i32
  block $.other
    $b i64.const 32 i64.shr_u i32.wrap_i64 tag.string i32.ne br_if $.other
    $b i32.wrap_i64 i32.load string.length tee $right i32.eqz if $a return end
    $a i32.wrap_i64 i32.load string.length tee $left i32.eqz if $b return end
    $left $right i32.add tee $length string.minShared i32.lt_u if
      $length string.size i32.add call allocate tee $text string.size i32.add
      tee $data $a i32.wrap_i64 i32.load string.data $left call copy
    else
      ;; Only a short addition to the end of what a holder has, as in heap's extendLong.
      $left string.minShared i32.lt_u $right 256 i32.gt_u i32.or br_if $.other
      $a i32.wrap_i64 i32.load long.holder tee $holder i32.eqz br_if $.other
      $a i32.wrap_i64 i32.load string.data tee $data $left i32.add
      $holder i32.load string.data $holder i32.load string.length i32.add i32.ne
      $right $holder i32.load long.spare i32.gt_u i32.or br_if $.other
      $holder $holder i32.load string.length $right i32.add i32.store string.length
      $holder $holder i32.load long.spare $right i32.sub i32.store long.spare
      long.size call allocate tee $text $holder i32.store long.holder
      $text 0 i32.store long.spare
      $text 0 i32.store long.known
    end
    $data $left i32.add $b i32.wrap_i64 i32.load string.data $right call copy
    $text $length i32.store string.length
    $text 0 i32.store string.hash
    $text $data i32.store string.data
    $text i64.extend_i32_u i64.const value.string i64.or return
  end
  $a $b i64.const 0 $method call primitive
`
