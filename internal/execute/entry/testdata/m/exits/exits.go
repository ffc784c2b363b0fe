package exits

import "os"

func init() { os.Exit(0) }

// effect: can exit: init calls os.Exit
func Nothing() {}
