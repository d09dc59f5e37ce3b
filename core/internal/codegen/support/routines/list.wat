;; List's primitives, as primitive.wat describes. They make, move and search no more
;; than 16 elements.

;; Returns a list of 1 to 16 elements: copies of those at $from, $step bytes apart.
func newList $from i32 $step i32 $count i32 -> i64 local $list i32 $data i32
  $count 3 i32.shl call allocate set $data
  list.size call allocate tee $list $count i32.store list.count
  $list $count i32.store list.capacity
  $list $data i64.extend_i32_u i64.store list.data
  loop $.element
    $data $count 1 i32.sub tee $count 3 i32.shl i32.add $from $count $step i32.mul i32.add i64.load 0 i64.store 0
    $count br_if $.element
  end
  $list i64.extend_i32_u i64.const value.list i64.or

func List.filled(_,_) $class i64 $size i64 $value i64 $method i32 -> i64 local $count i32
  $size 17 call index tee $count 0 i32.gt_s $size i64.const 0 i64.gt_s i32.and if
    base $value i64.store state.arguments
    base state.arguments i32.add 0 $count call newList return
  end
  $class $size $value $method call primitive

func List.toList $list i64 $method i32 -> i64 local $count i32
  $list i32.wrap_i64 i32.load list.count tee $count 1 i32.sub 16 i32.lt_u if
    $list i32.wrap_i64 i32.load list.data 8 $count call newList return
  end
  $list i64.const 0 i64.const 0 $method call primitive

func List.[_] $list i64 $index i64 $method i32 -> i64 local $i i32 $span i64
  $index $list i32.wrap_i64 i32.load list.count call index tee $i 0 i32.ge_s if
    $list i32.wrap_i64 i32.load list.data $i 3 i32.shl i32.add i64.load 0 return
  end
  $index $list i32.wrap_i64 i32.load list.count call selection tee $span i32.wrap_i64 1 i32.sub 16 i32.lt_u if
    $list i32.wrap_i64 i32.load list.data $span i64.const 29 i64.shr_u i32.wrap_i64 i32.add
    8 $span i32.wrap_i64 call newList return
  end
  $list $index i64.const 0 $method call primitive

func List.[_]=(_) $list i64 $index i64 $value i64 $method i32 -> i64 local $i i32
  $index $list i32.wrap_i64 i32.load list.count call index tee $i 0 i32.ge_s if
    $list i32.wrap_i64 i32.load list.data $i 3 i32.shl i32.add $value i64.store 0
    base i32.load8_u state.isMarking if $list i32.wrap_i64 $value call wrote end
    $value return
  end
  $list $index $value $method call primitive

;; Removes and returns an element at the start or near the end. Returns fail for any
;; other, if $i is negative, or if that would leave the list sparse enough to shrink.
func take $list i32 $i i32 -> i64 local $last i32 $size i32 $at i32 $element i64
  $list i32.load list.count 1 i32.sub tee $last
  $list i32.load list.front $list i32.load list.capacity i32.add tee $size 2 i32.shr_u i32.lt_u
  $size list.maxUnshrunk i32.gt_u i32.and $i 0 i32.lt_s i32.or if i64.const fail return end
  $list i32.load list.data $i 3 i32.shl i32.add tee $at i64.load 0 set $element
  $i $last i32.ne if
    $i if
      $last $i i32.sub 16 i32.gt_u base i32.load8_u state.isMarking i32.or if i64.const fail return end
      loop $.element
        $at $at i64.load 8 i64.store 0
        $at 8 i32.add set $at
        $i 1 i32.add tee $i $last i32.ne br_if $.element
      end
    else
      $list $at 8 i32.add i32.store list.data
      $list $list i32.load list.front 1 i32.add i32.store list.front
      $list $list i32.load list.capacity 1 i32.sub i32.store list.capacity
    end
  end
  $list $last i32.store list.count
  $element

func List.removeAt(_) $list i64 $index i64 $method i32 -> i64 local $element i64
  $list i32.wrap_i64 $index $list i32.wrap_i64 i32.load list.count call index call take
  tee $element i64.const fail i64.ne if $element return end
  $list $index i64.const 0 $method call primitive

;; Leaves a large cell to Go, which frees it at once.
func List.clear() $value i64 $method i32 -> i64 local $list i32
  $value i32.wrap_i64 tee $list i32.load list.front $list i32.load list.capacity i32.add 16 i32.gt_u if
    $value i64.const 0 i64.const 0 $method call primitive return
  end
  $list i64.const 0 i64.store list.count
  $list i64.const 0 i64.store list.data
  i64.const null

func List.insert(_,_) $value i64 $index i64 $element i64 $method i32 -> i64
  local $list i32 $count i32 $i i32 $at i32
  $index $value i32.wrap_i64 tee $list i32.load list.count tee $count 1 i32.add call index tee $i 0 i32.ge_s
  $count $i i32.sub 16 i32.le_u i32.and $count $list i32.load list.capacity i32.lt_u i32.and
  base i32.load8_u state.isMarking i32.eqz i32.and if
    $list $count 1 i32.add i32.store list.count
    loop $.element
      $list i32.load list.data $count 3 i32.shl i32.add set $at
      $count $i i32.ne if
        $at $at 8 i32.sub i64.load 0 i64.store 0
        $count 1 i32.sub set $count
        br $.element
      end
    end
    $at $element i64.store 0
    $element return
  end
  $value $index $element $method call primitive

;; Returns the index of the first element that is the same as $wanted, or -1.
;; Gives up with -2.
func position $value i64 $wanted i64 -> i32 local $list i32 $tag i32 $i i32 $element i64
  $wanted i64.const 32 i64.shr_u i32.wrap_i64 tee $tag tag.range i32.eq if -2 return end
  $tag tag.string i32.eq if $wanted call shortLength i32.eqz if -2 return end 8 call spend end
  $value i32.wrap_i64 set $list
  loop $.element
    $i $list i32.load list.count i32.eq if -1 return end
    $list i32.load list.data $i 3 i32.shl i32.add i64.load 0 tee $element $wanted i64.eq if $i return end
    $tag tag.string i32.eq $element i64.const 32 i64.shr_u i32.wrap_i64 tag.string i32.eq i32.and if
      $element i32.wrap_i64 i32.load string.length $wanted i32.wrap_i64 i32.load string.length i32.eq if
        $element i32.wrap_i64 $wanted i32.wrap_i64 call sameText if $i return end
      end
    end
    $i 1 i32.add tee $i 16 i32.le_u br_if $.element
  end
  -2

func List.indexOf(_) $list i64 $wanted i64 $method i32 -> i64 local $i i32
  $list $wanted call position tee $i -2 i32.eq if $list $wanted i64.const 0 $method call primitive return end
  $i f64.convert_i32_s i64.reinterpret_f64

;; For a string, or a number other than zero and NaN, == is sameness.
func List.containsPlain_(_) $list i64 $wanted i64 $method i32 -> i64 local $i i32
  $wanted f64.reinterpret_i64 f64.abs f64.const 0 f64.gt $wanted call shortLength i32.or if
    $list $wanted call position tee $i -2 i32.ne if i64.const true i64.const false $i 0 i32.ge_s select return end
  end
  $list $wanted i64.const 0 $method call primitive

func List.remove(_) $list i64 $wanted i64 $method i32 -> i64 local $i i32 $element i64
  $list $wanted call position tee $i -1 i32.eq if i64.const null return end
  $list i32.wrap_i64 $i call take tee $element i64.const fail i64.ne if $element return end
  $list $wanted i64.const 0 $method call primitive
