TEXT ·Enter(SB), 0, $0-24
	JMP ·at(SB)
