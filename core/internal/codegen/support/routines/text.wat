;; String's primitives, as primitive.wat describes.

func String.+(_) $a i64 $b i64 $method i32 -> i64
  local $left i32 $right i32 $length i32 $data i32 $holder i32 $text i32
  block $.other
    $b i64.const 32 i64.shr_u i32.wrap_i64 tag.string i32.ne br_if $.other
    $b i32.wrap_i64 i32.load string.length tee $right i32.eqz if $a return end
    $a i32.wrap_i64 i32.load string.length tee $left i32.eqz if $b return end
    $left $right i32.add tee $length string.minShared i32.lt_u if
      $length call newText tee $text string.size i32.add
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
      $text $length i64.extend_i32_u i64.store string.length
      $text $data i32.store string.data
    end
    $data $left i32.add $b i32.wrap_i64 i32.load string.data $right call copy
    $text i64.extend_i32_u i64.const value.string i64.or return
  end
  $a $b i64.const 0 $method call primitive

;; Whether 1 to 256 bytes are all ASCII.
func isASCII $data i32 $count i32 -> i32 local $bits i64
  loop $.word
    $count 8 i32.gt_u if
      $bits $data $count 8 i32.sub tee $count i32.add i64.load 0 i64.or set $bits
      br $.word
    end
  end
  $data i64.load 0 64 $count 3 i32.shl i32.sub i64.extend_i32_u i64.shl $bits i64.or i64.const highBits i64.and i64.eqz

func String.count $text i64 $method i32 -> i64 local $count i32
  $text i32.wrap_i64 i32.load string.length tee $count string.minShared i32.lt_u if.i32
    $count if.i32 $text i32.wrap_i64 i32.load string.data $count call isASCII else 1 end
  else
    $text i32.wrap_i64 i32.load long.known 0x7FFFFFFF i32.and tee $count
  end
  if $count f64.convert_i32_s i64.reinterpret_f64 return end
  $text i64.const 0 i64.const 0 $method call primitive

;; Takes a short slice of ASCII.
func String.[_] $text i64 $index i64 $method i32 -> i64 local $span i64 $count i32 $from i32 $slice i32
  $index $text i32.wrap_i64 i32.load string.length call selection tee $span i32.wrap_i64
  tee $count 1 i32.sub string.minShared 1 i32.sub i32.lt_u if
    $text i32.wrap_i64 i32.load string.data $span i64.const 32 i64.shr_u i32.wrap_i64 i32.add
    tee $from $count call isASCII if
      $count call newText tee $slice string.size i32.add $from $count call copy
      $slice i64.extend_i32_u i64.const value.string i64.or return
    end
  end
  $text $index i64.const 0 $method call primitive

;; Returns the length of a string of 1 to 64 bytes, or 0 for any other value.
func shortLength $part i64 -> i32 local $length i32
  $part i64.const 32 i64.shr_u i32.wrap_i64 tag.string i32.ne if 0 return end
  $part i32.wrap_i64 i32.load string.length tee $length 0 $length 64 i32.le_u select

func hasAtEnd $text i64 $part i64 $method i32 $isLast i32 -> i64 local $size i32 $rest i32
  $part call shortLength tee $size i32.eqz if $text $part i64.const 0 $method call primitive return end
  $text i32.wrap_i64 i32.load string.length $size i32.sub tee $rest 0 i32.lt_s if i64.const false return end
  i64.const true i64.const false
  $text i32.wrap_i64 i32.load string.data $rest 0 $isLast select i32.add
  $part i32.wrap_i64 i32.load string.data $size call sameBytes select

func String.startsWith(_) $text i64 $part i64 $method i32 -> i64
  $text $part $method 0 call hasAtEnd

func String.endsWith(_) $text i64 $part i64 $method i32 -> i64
  $text $part $method 1 call hasAtEnd

;; Returns where a short $part first occurs from a byte on, or -1. It tries eight
;; places at once for the first byte, and gives up with -2 after a few steps.
func find $text i64 $part i64 $from i32 -> i32
  local $size i32 $data i32 $last i32 $at i32 $steps i32 $first i64 $fits i64
  $part call shortLength tee $size i32.eqz if -2 return end
  $text i32.wrap_i64 i32.load string.data set $data
  $text i32.wrap_i64 i32.load string.length $size i32.sub set $last
  $part i32.wrap_i64 i32.load string.data i64.load8_u 0 i64.const lowBits i64.mul set $first
  block $.done loop $.word
    -1 set $at
    $from $last i32.gt_s br_if $.done
    -2 set $at
    $steps 1 i32.add tee $steps 32 i32.gt_u br_if $.done
    $data $from i32.add i64.load 0 $first i64.xor tee $fits i64.const lowBits i64.sub
    $fits i64.const -1 i64.xor i64.and i64.const highBits i64.and set $fits
    loop $.fit
      $fits i64.eqz i32.eqz if
        $from $fits i64.ctz i32.wrap_i64 3 i32.shr_u i32.add tee $at $last i32.le_u if
          $data $at i32.add $part i32.wrap_i64 i32.load string.data $size call sameBytes br_if $.done
        end
        $fits $fits i64.const 1 i64.sub i64.and set $fits
        $steps 2 i32.add set $steps
        br $.fit
      end
    end
    $from 8 i32.add set $from
    br $.word
  end end
  $steps call spend
  $at

func String.contains(_) $text i64 $part i64 $method i32 -> i64 local $at i32
  $text $part 0 call find tee $at -2 i32.eq if $text $part i64.const 0 $method call primitive return end
  i64.const true i64.const false $at 0 i32.ge_s select

func String.indexOf(_) $text i64 $part i64 $method i32 -> i64 local $at i32
  $text $part 0 call find tee $at -2 i32.eq if $text $part i64.const 0 $method call primitive return end
  $at f64.convert_i32_s i64.reinterpret_f64

func String.indexOf(_,_) $text i64 $part i64 $start i64 $method i32 -> i64 local $at i32
  $start $text i32.wrap_i64 i32.load string.length call index tee $at 0 i32.ge_s if
    $text $part $at call find tee $at -2 i32.ne if $at f64.convert_i32_s i64.reinterpret_f64 return end
  end
  $text $part $start $method call primitive
