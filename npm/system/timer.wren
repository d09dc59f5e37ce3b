/* debugger: skip */
class Timer {
  foreign static sleep(milliseconds)
}
