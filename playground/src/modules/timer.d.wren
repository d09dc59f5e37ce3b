// Waiting, and doing things later. Times are in milliseconds.
foreign class Timer {
  // Pauses this fiber. Frames and other timers carry on.
  foreign static sleep(milliseconds)

  // Calls the function once, later. Returns a Timer.
  #block = ""
  #returns = Timer
  foreign static after(milliseconds, fn)

  // Calls the function again and again. Returns a Timer.
  #block = ""
  #returns = Timer
  foreign static every(milliseconds, fn)

  // The time since the run began.
  #returns = Num
  foreign static now

  // Stops the timer.
  foreign cancel()
}
