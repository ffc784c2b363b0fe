package lossycast

func (l *Letter) Header() []byte {
	size := len(l.Text)
	return []byte{byte(size)} // finds lossycast
}
