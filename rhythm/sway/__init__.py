"""How a known breath sways the pulse: the swing, its picture and the average breath."""
