package baseline

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strings"

	"github.com/intlint/intlint/internal/rule/textfile"
)

// CheckReplaceable says why Write must not be given name: it may replace only
// a baseline, even a damaged one, or a file that holds nothing.
func CheckReplaceable(name string) error {
	info, err := os.Stat(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is not a regular file", name)
	case info.Size() > maxSize:
		return fmt.Errorf("%s is too large to be a baseline", name)
	}
	text, err := textfile.Read(name, maxSize)
	if err != nil {
		return err
	}
	ours, theirs := conflict.ReplaceAllString(text, "$1"), conflict.ReplaceAllString(text, "$2")
	if strings.TrimSpace(ours+theirs) == "" || isBaseline(ours) || isBaseline(theirs) {
		return nil
	}
	return fmt.Errorf("%s exists and is not a baseline", name)
}

var (
	// conflict matches what a merge leaves, with its two sides as submatches.
	conflict = regexp.MustCompile(`(?ms)^<{7}[^\n]*\n(.*?)(?:^\|{7}.*?)?^={7,}\n(.*?)^>{7}[^\n]*\n?`)

	// opening is how Write begins, which still shows in a file that was cut short or merged badly.
	opening = regexp.MustCompile(`^\s*\{\s*"version":\s*\d+,\s*"findings":\s*\[\s*(\z|\]\s*\}\s*\z|\{\s*"package":\s*"[^"]*",\s*"function":)`)
)

func isBaseline(text string) bool {
	if _, err := parse(text); err != nil {
		return opening.MatchString(text)
	}
	// A JSON report can be read as a baseline, but holds more than one would.
	var report struct {
		Errors json.RawMessage `json:"errors"`
	}
	return json.Unmarshal([]byte(text), &report) == nil && report.Errors == nil
}
