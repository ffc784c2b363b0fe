package intcompare

func IsMissing(id uint32) bool {
	return int64(id) == -1 // want `is always false.*\(intcompare\)$`
}

func Signed(id int32) bool { return int64(id) == -1 }
