package quiet

import (
	"log"
	"os"
)

var commands = map[string]func(){"clean": func() { os.Remove("out") }}

func init() {
	if _, err := os.ReadFile(os.Getenv("CONFIG")); err != nil {
		log.Fatal(err)
	}
}

func Nothing() {}
