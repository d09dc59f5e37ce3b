class Timer {
  foreign static sleep(milliseconds)
}
