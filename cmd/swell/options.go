package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/swell-go/swell/cmd/swell/internal/table"
)

// options are the flags that eval, graph and plan share.
type options struct {
	output, dtype                string
	keep                         bool
	maxMemory                    int // MB
	encoding, delimiter, decimal string
	totalRow                     string
}

const filesHelp = `A FILE is a CSV table whose columns are the variables, - for a table on standard
input, or name=array.npy. Tables with the same variables follow each other, and
those with different ones stand side by side.`

// newCommand returns a command that takes a formula, files and the options.
func newCommand(c console, name, short, outputHelp string, do func(*job) error) *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use:   name + " FORMULA [FILE...]",
		Short: short,
		Long:  short + ".\n\n" + filesHelp,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return fmt.Errorf("%s needs a formula, as in: swell %[1]s 'y = 2*x' data.csv", name)
			}
			j := &job{options: o, console: c, ctx: cmd.Context()}
			defer j.close()
			if err := j.open(args[0], args[1:]); err != nil {
				return err
			}
			return do(j)
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&o.output, "output", "o", "", outputHelp)
	flags.StringVar(&o.dtype, "dtype", "", "compute in float32 or float64 (default float32 if all files are, else float64)")
	flags.BoolVar(&o.keep, "keep", false, "pass the input's columns through")
	flags.IntVar(&o.maxMemory, "max-memory", 2048, "the most `MB` of input to load whole, for what cannot be streamed")
	flags.StringVar(&o.encoding, "encoding", "", "the encoding of tables (default UTF-8, UTF-16 or Windows-1252)")
	flags.StringVar(&o.delimiter, "delimiter", "", "the `character` between cells, or tab (default , ; | or tab)")
	flags.StringVar(&o.decimal, "decimal", "", "the decimal `mark`, . or , (default as the numbers show)")
	flags.StringVar(&o.totalRow, "total-row", "", "skip a last row that is labelled as a total, or read it as data: `skip|data`")
	return cmd
}

// dialect checks the options, and returns those for tables.
func (o *options) dialect() (d table.Dialect, err error) {
	if o.delimiter == "tab" || o.delimiter == `\t` {
		o.delimiter = "\t"
	}
	switch {
	case o.dtype != "" && o.dtype != "float32" && o.dtype != "float64":
		return d, fmt.Errorf("--dtype is %q, but must be float32 or float64", o.dtype)
	case o.decimal != "" && o.decimal != "." && o.decimal != ",":
		return d, fmt.Errorf("--decimal is %q, but must be a point or a comma", o.decimal)
	case len(o.delimiter) > 1 || strings.ContainsAny(o.delimiter, "\"\r\n"):
		return d, errors.New("--delimiter must be one ASCII character other than a quote, or tab")
	case !slices.Contains([]table.TotalRow{"", table.SkipTotal, table.ReadTotal}, table.TotalRow(o.totalRow)):
		return d, fmt.Errorf("--total-row is %q, but must be %s or %s", o.totalRow, table.SkipTotal, table.ReadTotal)
	case o.maxMemory < 0:
		return d, errors.New("--max-memory cannot be negative")
	}
	character := func(s string) byte { return (s + "\x00")[0] }
	return table.Dialect{Encoding: o.encoding, Delimiter: character(o.delimiter), Decimal: character(o.decimal), TotalRow: table.TotalRow(o.totalRow)}, nil
}

// format returns the extension of the output file, or "" for standard output.
func (o *options) format(known ...string) (string, error) {
	if o.output == "" || o.output == "-" {
		return "", nil
	}
	for _, extension := range known {
		if strings.EqualFold(filepath.Ext(o.output), extension) {
			return extension, nil
		}
	}
	return "", fmt.Errorf("the name %s must end in one of %s", o.output, strings.Join(known, " "))
}
