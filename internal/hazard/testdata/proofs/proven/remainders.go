package proven

func SlotCheckedAfterwards(slots []int, key uint16, count int) int {
	if count == 0 {
		return 0
	}
	at := int(key) % count
	if count < 0 || count > len(slots) {
		return 0
	}
	return slots[at]
}
