;; Routines that allocate, and work on strings, lists and maps.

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

;; Copies a few bytes between places that do not overlap. memory.copy would be a call into the engine.
func copy $to i32 $from i32 $count i32
  $count 8 i32.ge_u if
    loop $.word
      $to $count 8 i32.sub tee $count i32.add $from $count i32.add i64.load 0 i64.store 0
      $count 8 i32.gt_u br_if $.word
    end
    $to $from i64.load 0 i64.store 0
    return
  end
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
  base i32.load8_u state.isMarking if $list i64.extend_i32_u i64.const value.list i64.or call touch end
  $list $data i32.store list.data
  $list 0 i32.store list.front
  $list $bytes 3 i32.shr_u i32.store list.capacity
  1

;; Calls a primitive in Go.
func primitive $receiver i64 $first i64 $second i64 $method i32 -> i64 local $arguments i32
  base state.arguments i32.add tee $arguments $receiver i64.store 0
  $arguments $first i64.store 8
  $arguments $second i64.store 16
  base i32.load state.id $method $arguments call code_call

;; Pays for a loop that is longer than routineWork allows for.
func spend $fuel i32
  base base i32.load state.fuel $fuel i32.sub i32.store state.fuel

func sameBytes $a i32 $b i32 $count i32 -> i32
  loop $.word
    $count 8 i32.ge_u if
      $a $count 8 i32.sub tee $count i32.add i64.load 0 $b $count i32.add i64.load 0 i64.eq br_if $.word
      0 return
    end
  end
  $a i64.load 0 $b i64.load 0 i64.xor
  i64.const 1 $count 3 i32.shl i64.extend_i32_u i64.shl i64.const 1 i64.sub i64.and i64.eqz

;; Returns a string of fewer than string.minShared bytes, for the caller to fill in.
func newText $length i32 -> i32 local $text i32
  $length string.size i32.add call allocate tee $text $length i64.extend_i32_u i64.store string.length
  $text $text string.size i32.add i32.store string.data
  $text

;; Compares two strings. The result is 2 if the run has to stop.
func sameText $a i32 $b i32 -> i32 local $count i32
  $a i32.load string.length tee $count $b i32.load string.length i32.ne if 0 return end
  $count 256 i32.gt_u if
    $a i64.extend_i32_u i64.const value.string i64.or $b i64.extend_i32_u i64.const value.string i64.or
    i64.const 0 go.equal call primitive i32.wrap_i64 return
  end
  $a i32.load string.data $b i32.load string.data $count call sameBytes

;; Returns how many digits a whole number below 2^32 has, or 0 for any other value.
func digits $value i64 -> i32 local $n i64 $limit i64 $count i32
  $value f64.reinterpret_i64 i64.trunc_sat_f64_s tee $n f64.convert_i64_s i64.reinterpret_f64 $value i64.ne
  $n i64.const 0xFFFFFFFF i64.gt_u i32.or if 0 return end
  i64.const 1 set $limit
  loop $.digit
    $count 1 i32.add set $count
    $n $limit i64.const 10 i64.mul tee $limit i64.ge_u br_if $.digit
  end
  $count

;; Joins strings and small whole numbers into a short string, as interp's Join
;; does. Returns fail for anything else.
;; Twin: interp.Join
func join $first i32 $count i32 -> i64
  local $part i32 $length i32 $size i32 $text i32 $to i32 $n i32
  $first $count 3 i32.shl i32.add set $part
  loop $.measure
    $part 8 i32.sub tee $part i32.load 4 tag.string i32.eq if.i32
      $part i32.load 0 i32.load string.length
    else
      $part i64.load 0 call digits tee $size i32.eqz if i64.const fail return end
      $size
    end
    $length i32.add tee $length string.minShared i32.ge_u if i64.const fail return end
    $part $first i32.ne br_if $.measure
  end
  $length call newText tee $text string.size i32.add $length i32.add set $to
  $first $count 3 i32.shl i32.add set $part
  loop $.fill
    $part 8 i32.sub tee $part i32.load 4 tag.string i32.eq if
      $to $part i32.load 0 i32.load string.length tee $size i32.sub
      tee $to $part i32.load 0 i32.load string.data $size call copy
    else
      $part f64.load 0 i64.trunc_sat_f64_s i32.wrap_i64 set $n
      loop $.digit
        $to 1 i32.sub tee $to $n 10 i32.rem_u 48 i32.add i32.store8 0
        $n 10 i32.div_u tee $n br_if $.digit
      end
    end
    $part $first i32.ne br_if $.fill
  end
  $text i64.extend_i32_u i64.const value.string i64.or

;; Returns the index that $value stands for, counting back from $count if it is
;; negative, or -1 if there is none.
func index $value i64 $count i32 -> i32 local $index i64
  $value f64.reinterpret_i64 i64.trunc_sat_f64_s tee $index f64.convert_i64_s $value f64.reinterpret_i64 f64.ne
  if -1 return end
  $index $count i64.extend_i32_u i64.add $index $index i64.const 0 i64.lt_s select tee $index i32.wrap_i64
  -1 $index $count i64.extend_i32_u i64.lt_u select

;; Returns the items among $count that a range selects, as first << 32 | how many.
;; Returns 0 unless $value is a range that goes up, and selects some.
func selection $value i64 $count i32 -> i64 local $range i32 $first i32 $end i32
  $value i64.const 32 i64.shr_u i32.wrap_i64 tag.range i32.ne if i64.const 0 return end
  $value i32.wrap_i64 tee $range i64.load range.from $count call index set $first
  $count $range i64.load range.to $count call index $range i32.load8_u range.isInclusive i32.add
  $range f64.load range.to $count f64.convert_i32_s f64.eq $range i32.load8_u range.isInclusive i32.eqz i32.and
  select set $end
  $first i64.extend_i32_u i64.const 32 i64.shl $end $first i32.sub i64.extend_i32_u i64.or i64.const 0
  $first 0 i32.ge_s $first $end i32.lt_s i32.and select

func justAbove $n f64 -> f64
  $n $n f64.sub f64.const 0 f64.eq $n f64.const 0 f64.lt i32.or i32.eqz if $n $n f64.sub return end
  $n f64.abs i64.reinterpret_f64 i64.const 1 i64.add $n i64.reinterpret_f64 i64.const 1 i64.sub
  $n f64.const 0 f64.ge select f64.reinterpret_i64

;; Returns the entry that holds a number or string $key or, failing that, the
;; one that would, as heap's find does. Returns 0 for anything harder.
;; Twin: heap.find, heap.Hash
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
