package starts

import "os"

var start = os.StartProcess

func init() { start("true", nil, nil) }

// effect: can start processes: init calls os.StartProcess
func Nothing() {}
