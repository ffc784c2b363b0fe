package writes

import "os"

var file, _ = os.Create("log")

// effect: the initialisation of example.com/m/writes can write files
func Nothing() {}
