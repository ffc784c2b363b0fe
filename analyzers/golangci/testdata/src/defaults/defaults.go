package defaults

func Left(have, spent uint64) uint64 {
	return have - spent // want `^have - spent .* \(underflow\)$`
}

func Area(width, height uint32) uint64 {
	return uint64(width * height) // want `\(overflow\)$`
}

func Magic(header []byte) byte {
	return header[3]
}
