// Package execute confirms hazards by running the user's code with checks in it.
//
// A command takes these steps:
//
//	plan, err := execute.Prepare(ctx, cfg, resolver) // Operations, typed Packages, and the Overlay with the checks
//	plan.Overlay[name] = harness                     // more files, which may import plan.CheckPath
//	session, err := plan.Start()                     // a temporary folder with the overlay and the records
//	defer session.Close()
//	err = process.Run(session.Go(ctx, "test", …))    // or session.Command, for a binary that it built
//	err = session.Read()                             // at any time: fills in Reached and Failures
//	findings := plan.Findings(session.Failures, evidence.Test)
//
// Package check is the part that runs in the user's program, package instrument
// writes the calls of it, and package process keeps children from outliving a run.
//
// Package fuzz searches for inputs that fail the checks. It learns from package entry what may be
// called and from package seed where to start, and runs package harness in the user's program.
package execute
