package badshift

type Window struct{ Size int }

func ReadWindow(header [2]byte) Window {
	return Window{Size: 512 << header[1]} // finds badshift
}

func ReadWindowOK(header [2]byte) Window {
	return Window{Size: 512 << (header[1] & 15)}
}

func Groups(data []byte) (total int, ok bool) {
	for at := 0; at < len(data); at++ {
		total |= int(data[at]&0x7f) << (at * 7) // finds badshift
		if data[at]&0x80 == 0 {
			return total, true
		}
	}
	return 0, false
}
