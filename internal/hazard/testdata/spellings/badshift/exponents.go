package badshift

type Window struct{ Size int }

func ReadWindow(header [2]byte) Window {
	return Window{Size: 512 << header[1]} // finds badshift
}

func ReadWindowOK(header [2]byte) Window {
	return Window{Size: 512 << (header[1] & 15)}
}
