package entry

import (
	"go/constant"
	"go/token"
	"go/types"
	"os"
	"strings"
)

// An effect completes "it can …".
type effect string

const (
	harmless      effect = ""
	writesFiles   effect = "write files"
	opensFiles    effect = "open a file that its caller names"
	startsProcess effect = "start processes"
	usesNetwork   effect = "use the network"
	callsSystem   effect = "make system calls"
	callsC        effect = "call C"
	changesState  effect = "change the environment or directory"
	signals       effect = "send or catch signals"
	readsInput    effect = "read standard input"
	sleeps        effect = "sleep for as long as its caller says"
	exits         effect = "exit"
)

// needsArgument reports whether the effect is harmless when the program itself chooses the arguments.
func (e effect) needsArgument() bool { return e == opensFiles || e == sleeps }

// A row gives the effect of some names of a package. A final * matches any ending.
type row struct {
	effect effect
	names  string
}

// table lists the effects by import path. The first row that matches decides, and what none matches is harmless.
// Methods that need an open file, a connection or a listener are absent: the effect is that of making one.
var table = map[string][]row{
	"os": {
		{writesFiles, "Create* OpenFile WriteFile Mkdir* Remove* Rename Link Symlink Truncate CopyFS"},
		{writesFiles, "Chmod Chown Lchown Chtimes"},
		{opensFiles, "Open OpenRoot OpenInRoot ReadFile ReadDir DirFS"},
		{startsProcess, "StartProcess"},
		{callsSystem, "NewFile"},
		{changesState, "Setenv Unsetenv Clearenv Chdir File.Chdir"},
		{signals, "Process.Kill Process.Signal"},
		{readsInput, "Stdin"},
		{exits, "Exit"},
		// These need only what was opened for reading, which is harmless if the program chose the name.
		{writesFiles, "Root.Create Root.OpenFile Root.WriteFile Root.Mkdir* Root.Remove* Root.Rename Root.Link"},
		{writesFiles, "Root.Symlink Root.Ch* Root.Lchown File.Chmod File.Chown"},
	},
	"io/ioutil":     {{writesFiles, "WriteFile TempFile TempDir"}, {opensFiles, "ReadFile ReadDir"}},
	"path/filepath": {{opensFiles, "Walk WalkDir Glob"}},
	"os/exec":       {{startsProcess, "Command* Cmd.Run Cmd.Start Cmd.Output Cmd.CombinedOutput"}},
	"os/signal":     {{signals, "Notify* Ignore Reset"}},
	"plugin":        {{callsC, "Open"}},
	"time":          {{sleeps, "Sleep"}},
	"fmt":           {{readsInput, "Scan Scanf Scanln"}},
	"log":           {{exits, "Fatal* Logger.Fatal*"}},
	"flag":          {{exits, "Parse"}},
	"testing":       {{exits, "Main"}},
	"runtime":       {{signals, "Breakpoint"}},
	"runtime/debug": {{writesFiles, "WriteHeapDump"}},

	"net": {
		{usesNetwork, "Dial DialTimeout DialIP DialTCP DialUDP DialUnix Dialer.Dial* Listen* ListenConfig.Listen* File*"},
		{usesNetwork, "Lookup* Resolve* Resolver.Lookup*"},
	},
	"net/http": {
		{usesNetwork, "Get Head Post PostForm Client.Do Client.Get Client.Head Client.Post* DefaultTransport"},
		{usesNetwork, "Transport.RoundTrip Transport.NewClientConn ListenAndServe* Server.ListenAndServe*"},
		{opensFiles, "ServeFile Dir.Open FileServer NewFileTransport"},
	},
	"net/http/httptest": {{usesNetwork, "NewServer NewTLSServer NewUnstartedServer Server.Start*"}},
	"net/http/httputil": {{usesNetwork, "ReverseProxy.ServeHTTP"}},
	"net/http/cgi":      {{startsProcess, "Handler.ServeHTTP"}, {readsInput, "Request Serve"}},
	"net/http/fcgi":     {{usesNetwork, "Serve"}},
	"database/sql":      {{usesNetwork, "Open OpenDB"}},
	"net/rpc":           {{usesNetwork, "Dial*"}},
	"net/rpc/jsonrpc":   {{usesNetwork, "Dial"}},
	"net/smtp":          {{usesNetwork, "Dial SendMail"}},
	"net/textproto":     {{usesNetwork, "Dial"}},
	"log/syslog":        {{usesNetwork, "Dial New*"}},
	"crypto/tls":        {{usesNetwork, "Dial DialWithDialer Dialer.Dial* Listen"}, {opensFiles, "LoadX509KeyPair"}},

	"archive/zip":     {{opensFiles, "OpenReader"}},
	"text/template":   {{opensFiles, templateFiles}},
	"html/template":   {{opensFiles, templateFiles}},
	"debug/buildinfo": {{opensFiles, "ReadFile"}},
	"debug/elf":       {{opensFiles, "Open"}},
	"debug/macho":     {{opensFiles, "Open*"}},
	"debug/pe":        {{opensFiles, "Open"}},
	"debug/plan9obj":  {{opensFiles, "Open"}},
	"go/parser":       {{opensFiles, "ParseDir"}},
	"go/build":        {{startsProcess, "Import* Context.Import*"}},
	"go/importer":     {{startsProcess, "Default For*"}},

	"internal/syscall/unix":    system,
	"internal/syscall/windows": system,
	"syscall":                  system,
	"golang.org/x/sys/unix":    system,
	"golang.org/x/sys/windows": system,
	"golang.org/x/sys/plan9":   system,
	"golang.org/x/sys/execabs": {{startsProcess, "Command*"}},

	"golang.org/x/sys/windows/registry":     {{callsSystem, "*"}},
	"golang.org/x/sys/windows/svc":          {{callsSystem, "*"}},
	"golang.org/x/sys/windows/svc/mgr":      {{callsSystem, "*"}},
	"golang.org/x/sys/windows/svc/eventlog": {{callsSystem, "*"}},
}

const templateFiles = "ParseFiles ParseGlob Template.ParseFiles Template.ParseGlob"

// system describes the packages in which a function is a system call unless it is known not to be.
// The kinds matter to initialisers, for which a system call as such is no effect.
var system = []row{
	{harmless, "Errno.* Signal.* WaitStatus.* Timespec.* Timeval.* FdSet.* CPUSet.* Iovec.* Msghdr.* Cmsghdr.*"},
	{harmless, "Filetime.* NTStatus.* GUID.String ErrnoName SignalName SignalNum Major Minor Mkdev"},
	{harmless, "Byte* String* UTF16* Nsec* TimeTo* Timespec* Timeval* Cmsg* Parse* UnixRights UnixCredentials PktInfo*"},
	{harmless, "Getpagesize Getpid Getppid Gettid Getuid Geteuid Getgid Getegid Getenv Environ Getwd Uname"},
	{harmless, "Gettimeofday ClockGettime Getrandom Getrlimit Getrusage NewLazy* LazyDLL.NewProc"},
	{writesFiles, "Creat CreateFile Mkdir* Mknod* Mkfifo* Unlink* Rmdir Rename* Link* Symlink* Truncate Chmod Chown"},
	{startsProcess, "Exec ForkExec StartProcess CreateProcess*"},
	{usesNetwork, "Connect Bind Listen Sendto"},
	{changesState, "Setenv Unsetenv Clearenv Chdir Fchdir Chroot"},
	{signals, "Kill Tgkill"},
	{exits, "Exit ExitProcess"},
	{callsSystem, "*"},
}

// callsBack lists the functions that run the function they are given, where others may only keep it.
var callsBack = map[string]bool{
	"(*sync.Once).Do":       true,
	"(*sync.WaitGroup).Go":  true,
	"time.AfterFunc":        true,
	"path/filepath.Walk":    true,
	"path/filepath.WalkDir": true,
	"io/fs.WalkDir":         true,
}

func effectOf(object types.Object) effect {
	_, isFunc := object.(*types.Func)
	if object.Pkg() == nil || !object.Exported() || !isFunc && !isGlobal(object) {
		return harmless
	}
	rows := table[object.Pkg().Path()]
	if len(rows) == 0 {
		return harmless
	}
	name := localName(object)
	for _, r := range rows {
		for pattern := range strings.FieldsSeq(r.names) {
			prefix, isOpen := strings.CutSuffix(pattern, "*")
			// Listen* is not meant for Listener.Close, nor * for a variable.
			isSameKind := isFunc && (prefix == "" || strings.Contains(prefix, ".") == strings.Contains(name, "."))
			if name == pattern || isOpen && isSameKind && strings.HasPrefix(name, prefix) {
				return r.effect
			}
		}
	}
	return harmless
}

// isReadOnly reports whether the flags for os.OpenFile are a constant that asks for reading alone.
func isReadOnly(flags constant.Value) bool {
	return flags != nil && constant.Compare(flags, token.EQL, constant.MakeInt64(int64(os.O_RDONLY)))
}

// isCConversion reports whether C.name(x) is a conversion or a copy, as far as the name alone can tell.
func isCConversion(name string) bool {
	switch name {
	case "char", "schar", "uchar", "short", "ushort", "int", "uint", "long", "ulong", "longlong", "ulonglong",
		"float", "double", "GoString", "GoStringN", "GoBytes":
		return true
	}
	return strings.HasSuffix(name, "_t")
}
