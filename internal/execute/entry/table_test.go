package entry

import (
	"go/token"
	"go/types"
	"strings"
	"testing"
)

// TestTable covers the packages that are too slow to analyse in the test module, and the limits of a pattern.
func TestTable(t *testing.T) {
	for _, c := range []struct {
		path, name string
		want       effect
	}{
		{"net/http", "Client.Do", usesNetwork},
		{"net/http", "Get", usesNetwork},
		{"net/http", "Header.Get", harmless},
		{"net/http", "ReadRequest", harmless},
		{"net", "ListenConfig.ListenPacket", usesNetwork},
		{"net", "Listener.Close", harmless},
		{"golang.org/x/sys/unix", "Mmap", callsSystem},
		{"golang.org/x/sys/unix", "Unlinkat", writesFiles},
		{"golang.org/x/sys/unix", "ByteSliceToString", harmless},
		{"golang.org/x/sys/unix", "TimerfdCreate", callsSystem},
		{"golang.org/x/sys/windows", "LazyProc.Call", callsSystem},
	} {
		pkg := types.NewPackage(c.path, "p")
		var recv *types.Var
		name := c.name
		if typeName, method, ok := strings.Cut(name, "."); ok {
			named := types.NewNamed(types.NewTypeName(token.NoPos, pkg, typeName, nil), types.Typ[types.Int], nil)
			recv, name = types.NewParam(token.NoPos, pkg, "", named), method
		}
		fn := types.NewFunc(token.NoPos, pkg, name, types.NewSignatureType(recv, nil, nil, nil, nil, false))
		if got := effectOf(fn); got != c.want {
			t.Errorf("%s.%s has the effect %q, want %q", c.path, c.name, got, c.want)
		}
	}
}
