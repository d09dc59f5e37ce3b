class Account {
  construct new() { _balance = 0 }
  depositor { Fn.new {|amount| Fn.new { _balance = balance + amount }.call() } }
  balance { _balance }
}
var account = Account.new()
[5, 7].each(account.depositor)
System.print(account.balance) // expect: 12
