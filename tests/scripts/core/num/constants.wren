System.print([Num.pi, Num.tau, Num.infinity, Num.nan]) // expect: [3.1415926535898, 6.2831853071796, infinity, nan]
System.print(Num.maxSafeInteger == 2.pow(53) - 1) // expect: true
System.print(Num.minSafeInteger == -Num.maxSafeInteger) // expect: true
