;; Map's primitives, as primitive.wat describes.

;; Twin: heap.Get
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
;; Twin: heap.ClearMap
func Map.clear() $table i64 $method i32 -> i64
  $table i32.wrap_i64 i32.load map.capacity map.minCapacity i32.ne if
    $table i64.const 0 i64.const 0 $method call primitive return
  end
  $table i32.wrap_i64 i64.const 0 i64.store 0
  $table i32.wrap_i64 i64.const 0 i64.store 8
  i64.const null

;; Twin: heap.Put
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
;; Twin: heap.Remove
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

;; Twin: heap.NextEntry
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
