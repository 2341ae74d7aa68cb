package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"github.com/swell-go/swell/cmd/swell/internal/table"
	"github.com/swell-go/swell/cmd/swell/internal/whole"
)

// options are the flags that eval, graph and plan share.
type options struct {
	output, dtype                string
	keep                         bool
	maxMemory                    int // MB
	encoding, delimiter, decimal string
	totalRow, blankRows          string
	names                        []string
}

const filesHelp = `A FILE is a table whose columns are the variables, name=array.npy, a .npz file
whose members are the variables, or - for standard input. Any may be compressed
with gzip or zstd. Tables with the same variables follow each other, and those
with different ones stand side by side.`

// newCommand returns a command that takes a formula, files and the options.
func newCommand(c console, files *whole.Files, name, short, outputHelp string, do func(*job) error) *cobra.Command {
	var o options
	cmd := &cobra.Command{
		Use:   name + " FORMULA [FILE...]",
		Short: short,
		Long:  short + ".\n\n" + filesHelp,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return fmt.Errorf("%s needs a formula, as in: swell %[1]s 'y = 2*x' data.csv", name)
			}
			j := &job{options: o, console: c, files: files, ctx: cmd.Context()}
			defer j.close()
			err := j.open(args[0], args[1:])
			if err == nil {
				err = do(j)
			}
			if j.ctx.Err() == nil {
				j.printWarnings()
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVarP(&o.output, "output", "o", "", outputHelp)
	flags.StringVar(&o.dtype, "dtype", "", "compute in float32 or float64 (default float32 if all files are, else float64)")
	flags.BoolVar(&o.keep, "keep", false, "pass the input's columns through")
	flags.IntVar(&o.maxMemory, "max-memory", 2048, "the most `MB` of input to load whole, for what cannot be streamed")
	flags.StringVar(&o.encoding, "encoding", "", "the encoding of tables (default UTF-8, UTF-16 or Windows-1252)")
	flags.StringVar(&o.delimiter, "delimiter", "", "the `character` between cells, or tab, or spaces (default , ; | tab or spaces)")
	flags.StringSliceVar(&o.names, "names", nil, "the `names` of the columns, with commas, for tables that have no header")
	flags.StringVar(&o.decimal, "decimal", "", "the decimal `mark`, . or , (default as the numbers show)")
	flags.StringVar(&o.totalRow, "total-row", "", "skip a last row that is labelled as a total, or read it as data: `skip|data`")
	flags.StringVar(&o.blankRows, "blank-rows", "", "skip blank rows, or read them as missing values: `skip|missing` (default skip, with a warning)")
	return cmd
}

var namedDelimiters = map[string]byte{"": 0, "tab": '\t', `\t`: '\t', "spaces": table.Spaces}

// dialect checks the options, and returns those for tables.
func (o *options) dialect() (d table.Dialect, err error) {
	delimiter, isNamed := namedDelimiters[o.delimiter]
	switch {
	case o.dtype != "" && o.dtype != "float32" && o.dtype != "float64":
		return d, fmt.Errorf("--dtype is %q, but must be float32 or float64", o.dtype)
	case o.decimal != "" && o.decimal != "." && o.decimal != ",":
		return d, fmt.Errorf("--decimal is %q, but must be a point or a comma", o.decimal)
	case !isNamed && (len(o.delimiter) > 1 || o.delimiter[0] >= utf8.RuneSelf || strings.ContainsAny(o.delimiter, "\"\r\n")):
		return d, errors.New("--delimiter must be one ASCII character other than a quote, or tab, or spaces")
	case !slices.Contains([]table.TotalRow{"", table.SkipTotal, table.ReadTotal}, table.TotalRow(o.totalRow)):
		return d, fmt.Errorf("--total-row is %q, but must be %s or %s", o.totalRow, table.SkipTotal, table.ReadTotal)
	case !slices.Contains([]table.BlankRows{"", table.SkipBlanks, table.MissingBlanks}, table.BlankRows(o.blankRows)):
		return d, fmt.Errorf("--blank-rows is %q, but must be %s or %s", o.blankRows, table.SkipBlanks, table.MissingBlanks)
	case o.names != nil && len(o.names) == 0:
		return d, errors.New("--names needs a name for each column, as in --names x,y")
	case o.maxMemory < 0:
		return d, errors.New("--max-memory cannot be negative")
	}
	if !isNamed {
		delimiter = o.delimiter[0]
	}
	d = table.Dialect{
		Encoding: o.encoding, Delimiter: delimiter, Decimal: (o.decimal + "\x00")[0],
		TotalRow: table.TotalRow(o.totalRow), BlankRows: table.BlankRows(o.blankRows),
	}
	for _, name := range o.names {
		d.Names = append(d.Names, strings.TrimSpace(name))
	}
	return d, nil
}

// format returns the extension of the output file, or "" for standard output.
func (o *options) format(known ...string) (string, error) {
	if o.output == "" || o.output == "-" {
		return "", nil
	}
	for _, extension := range known {
		if hasExtension(o.output, extension) {
			return extension, nil
		}
	}
	return "", fmt.Errorf("the name %s must end in one of %s", o.output, strings.Join(known, " "))
}
