package traps

func PaddingOfAnySign(data []byte, block int) uint {
	return uint(block - len(data)%block) // not safe
}

func SlotOfNegativeCount(slots []int, key uint16, count int) int {
	at := int(key) % count
	if count > len(slots) {
		return 0
	}
	return slots[at] // not safe
}
