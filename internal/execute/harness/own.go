package harness

import (
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/intlint/intlint/internal/execute/check"
)

// Own wraps the function that one of the project's Fuzz functions gives to the fuzzer.
// Its author chose the calls, so they are fair. The Text of its inputs is a file of Go's corpus.
//
// Given a note, it adds that input to the seeds and runs no other: it shrinks one that has Failed, and replays one that was Shrunk.
func Own(f *testing.F, operations int, fn any) any {
	target := &Target{Operations: make([]Operation, operations)}
	for id := range target.Operations {
		target.Operations[id].Spoils = true // Its author can skip an input that is meant to wrap.
	}
	o := own{
		runner: newRunner(target),
		call:   &Call{Name: f.Name()},
		fn:     reflect.ValueOf(fn),
	}
	body := o.explore
	if notes := ReadNotes(os.Getenv(InputsVariable)); len(notes) > 0 {
		body = o.only(f, notes[0])
	}
	return reflect.MakeFunc(o.fn.Type(), func(args []reflect.Value) []reflect.Value {
		body(args)
		return nil
	}).Interface()
}

type own struct {
	*runner
	call *Call
	fn   reflect.Value
}

func (o own) run(args []reflect.Value) {
	args = slices.Clone(args)
	for i, arg := range args {
		if arg.Kind() == reflect.Slice {
			args[i] = reflect.ValueOf(append(make([]byte, 0, arg.Len()), arg.Bytes()...))
		}
	}
	o.guarded(&program{textUsed: true}, func() {
		o.enter(o.call)
		// Fatal and Skip do not return. A wrap counts if the test goes on to fail, but not if it skips the input.
		defer func() {
			if args[0].Interface().(*testing.T).Failed() {
				o.failed = append(o.failed, o.wrapped...)
			}
		}()
		o.fn.Call(args)
		o.leave(nil)
	})
}

// runAside outlives a Fatal or a Skip, which ends the goroutine that calls it.
func (o own) runAside(args []reflect.Value) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		o.run(args)
	}()
	<-done
}

func (o own) explore(args []reflect.Value) {
	defer func() {
		if len(o.failed) > 0 {
			o.logFailures(corpusInput(args))
		}
	}()
	o.run(args)
}

func (o own) only(f *testing.F, note Note) func([]reflect.Value) {
	given := parseCorpus(o.fn.Type(), string(note.Input.Text))
	seed := make([]any, len(given))
	for i, v := range given {
		seed[i] = v.Interface()
	}
	f.Add(seed...)
	done := false
	return func(args []reflect.Value) {
		if done {
			return
		}
		done, args = true, append(args[:1:1], given...)
		if note.Kind == Shrunk {
			check.SetInput(note.Text)
			o.run(args)
		} else {
			o.shrink(note.ID, args)
		}
	}
}

func (o own) shrink(id int, args []reflect.Value) {
	deadline := time.Now().Add(shrinkTime)
	keeps := func(tried []reflect.Value) bool {
		if o.runAside(tried); !slices.Contains(o.failed, id) {
			return false
		}
		args = tried
		in := corpusInput(args)
		o.log.add(Note{Kind: Shrunk, ID: id, IsPromised: true, Input: in, Text: o.call.Name + "(" + strings.Join(strings.Split(string(in.Text), "\n")[1:len(args)], ", ") + ")"})
		return true
	}
	if !keeps(args) {
		return
	}
	for i := 1; i < len(args); i++ {
		if t := args[i].Type(); isText(t) {
			cut(args[i].Convert(reflect.SliceOf(byteType)).Bytes(), func(text []byte) bool {
				tried := slices.Clone(args)
				tried[i] = reflect.ValueOf(text).Convert(t)
				return time.Now().Before(deadline) && keeps(tried)
			})
		}
	}
}

// corpusInput writes the arguments after the first as Go's fuzzer does.
func corpusInput(args []reflect.Value) Input {
	text := []byte("go test fuzz v1\n")
	for _, arg := range args[1:] {
		switch {
		case arg.Kind() == reflect.Slice:
			text = fmt.Appendf(text, "[]byte(%+q)\n", arg.Bytes())
		case arg.Kind() == reflect.String:
			text = fmt.Appendf(text, "string(%+q)\n", arg.String())
		default:
			text = fmt.Appendf(text, "%s(%v)\n", arg.Type(), arg)
		}
	}
	return Input{Text: text}
}

// parseCorpus reads what corpusInput wrote.
func parseCorpus(signature reflect.Type, text string) []reflect.Value {
	var values []reflect.Value
	for i, line := range strings.Split(strings.TrimSpace(text), "\n")[1:] {
		_, literal, _ := strings.Cut(strings.TrimSuffix(line, ")"), "(")
		v := reflect.New(signature.In(i + 1)).Elem()
		if unquoted, err := strconv.Unquote(literal); err == nil {
			v.Set(reflect.ValueOf(unquoted).Convert(v.Type()))
		} else if _, err := fmt.Sscan(literal, v.Addr().Interface()); err != nil && v.CanFloat() {
			v.SetFloat(math.NaN())
		}
		values = append(values, v)
	}
	return values
}
