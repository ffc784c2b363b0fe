package calls

import "os"

type Decoder struct {
	includes []string
	schema   string
	log      string
	strict   bool
}

type Option func(*Decoder)

// effect: open a file that its caller names: Include turns on read
func Include(names ...string) Option { return func(d *Decoder) { d.includes = names } }

func Strict() Option { return func(d *Decoder) { d.strict = true } }

func NewDecoder(options ...Option) *Decoder {
	d := &Decoder{includes: []string{}}
	for _, option := range options {
		option(d)
	}
	return d
}

func (d *Decoder) Decode() {
	for _, name := range d.includes {
		read(name)
	}
}

// effect: open a file
func DecodeWith(name string) { NewDecoder(Include(name)).Decode() }

// blanked
func (d *Decoder) DecodeLax(name string) {
	if d.strict {
		return
	} else {
		read(name)
	}
}

func Schema(name string) Option { return func(d *Decoder) { d.schema = name } }

func (d *Decoder) SetSchema(name string) { d.schema = name }

// blanked
func (d *Decoder) Validate() {
	if d.schema != "" {
		read(d.schema)
	}
}

// effect: write files
func LogTo(name string) Option { return func(d *Decoder) { d.log = name } }

// effect: write files
func (d *Decoder) Report() {
	if d.log != "" {
		os.Create(d.log)
	}
}
