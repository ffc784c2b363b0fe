package configured

func Left(have, spent uint64) uint64 {
	return have - spent
}

func Magic(header []byte) byte {
	return header[3] // want `\(bounds\)$`
}
