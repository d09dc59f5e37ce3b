/* debugger: skip */ /* wren-wasm/system */
class Timer {
  foreign static sleep(milliseconds)
}
