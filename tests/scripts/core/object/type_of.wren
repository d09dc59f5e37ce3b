class Enemy {
  construct new() {}
  static type { "kind" }
  type { "orc" }
}

System.print(Object.typeOf_(Enemy.new())) // expect: Enemy
System.print(Object.typeOf_(Enemy)) // expect: Enemy metaclass
System.print(Object.typeOf_(null)) // expect: Null
