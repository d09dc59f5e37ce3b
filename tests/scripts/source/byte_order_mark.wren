#!/usr/bin/env wren
System.print("ok") // expect: ok