package negindex

func blank(rows []string, done func()) (at int) {
	defer done()
	at = -1
	for i, row := range rows {
		if row == "" {
			at = i
		}
	}
	return
}

func Fill(rows []string, done func()) {
	at := blank(rows, done)
	rows[at] = "-" // finds negindex
}
