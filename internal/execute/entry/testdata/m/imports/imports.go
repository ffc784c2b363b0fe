package imports

import _ "example.com/m/writes"

// effect: the initialisation of example.com/m/writes can write files
func Nothing() {}
