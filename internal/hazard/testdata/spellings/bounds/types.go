package bounds

type Packet []byte

type Page = int

type Book struct{ Pages []string }

type Loan struct{ Item Book }
