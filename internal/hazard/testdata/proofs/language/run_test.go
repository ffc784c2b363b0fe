package language

import (
	"io"
	"runtime"
	"testing"
)

func TestFaultsRun(t *testing.T) {
	Default, Refusal = nil, nil
	cursor, at := &Cursor{}, []uint{0}
	for i, fault := range []func(){
		func() { AfterIntrinsic(nil, 0, 0, 0) },
		func() { AfterEqualMAC(nil, nil) },
		func() { AfterSetLen([]int{1}) },
		func() { ToArray(nil) },
		func() { ToArrayPointer(nil) },
		func() { ToOneArray[[4]byte](nil) },
		func() { ToEitherArray[[16]byte](make([]byte, 4)) },
		func() { ToArrayOrSlice[[]byte](nil) },
		func() { ToEitherPointer[*[4]byte](make([]byte, 4)) },
		func() { RangeOverArray(nil, nil, 0) },
		func() { RangeWithBlankValue(nil, 0) },
		func() { SizeOf([]int{}, nil, 0) },
		func() { SizeOfCall[int](nil) },
		func() { ThroughHelper(0.5, nil) },
		func() { ThroughModel(0.5, []int{1}) },
		func() { AfterFloatDivision(0.5, nil) },
		func() { StoreOfStruct([]int{1}, cursor, cursor, Cursor{9}) },
		func() { StoreToElement([]int{1}, at, at) },
		func() { ReplacedSlice(make([]int, 4), nil) },
		func() { Regrow("text") },
		func() { LengthOfNil[*[8]int](new([4]string)) },
		func() { TwoInstances(make([]int, 2)) },
		func() { Intersected("", 0) },
		func() { OnlyComparable("a") },
		func() { Recursive[int](nil) },
		func() { AfterDeferredRecover(nil, 0) },
		func() { AfterRecoverInCycle(nil) },
		func() { AfterRecoverInModel(Forgiving{}, nil, 0) },
		func() { AfterRecoveredResult(new([2]int)) },
		func() { WithoutDefault(nil) },
		func() { WithoutRefusal(nil) },
	} {
		func() {
			defer func() {
				if _, ok := recover().(runtime.Error); !ok {
					t.Errorf("call %d has no run-time error", i)
				}
			}()
			fault()
		}()
	}
}

func TestUncertainOperationsSucceed(t *testing.T) {
	failing := func() error { return io.EOF }
	if got := Columns() + IndexThatWraps() + NestedReturn() + OtherTextOfThatLength() + AfterError(failing) + int(WideInstance()); got != 1011 {
		t.Errorf("the results add up to %d", got)
	}
}
