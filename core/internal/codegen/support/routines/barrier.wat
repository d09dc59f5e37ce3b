;; The write barrier. Its callers have seen that state.isMarking is set.

func isMarked $cell i32 -> i32
  $cell page.mask i32.and $cell 6 i32.shr_u page.markMask i32.and i32.add i32.load8_u block.marks
  $cell 3 i32.shr_u 7 i32.and i32.shr_u 1 i32.and

;; Twin: heap.Wrote
func wrote $holder i32 $value i64
  $value i64.const firstTagged i64.sub i64.const objectSpan i64.ge_u if return end
  $holder call isMarked i32.eqz if return end
  $value i32.wrap_i64 call isMarked if return end
  base $value i64.store state.barred
  go.wrote $holder call go drop

;; Twin: heap.Touch
func touch $object i64
  $object i32.wrap_i64 call isMarked if
    base $object i64.store state.barred
    go.touch 0 call go drop
  end
