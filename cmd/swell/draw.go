package main

import (
	"errors"
	"os"

	"github.com/emicklei/dot"
	"github.com/goccy/go-graphviz"
	"github.com/spf13/cobra"

	"github.com/swell-go/swell/cmd/swell/internal/whole"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/plan"
	"github.com/swell-go/swell/viz"
)

// picture is a command that draws.
type picture struct {
	name, short string
	draw        func(outputs []expr.Node) (*dot.Graph, error)
}

var (
	graphPicture = picture{"graph", "Draw the graph of a formula", func(outputs []expr.Node) (*dot.Graph, error) {
		return viz.Graph(outputs...), nil
	}}
	planPicture = picture{"plan", "Draw the fused steps of a formula, for all the rows at once", func(outputs []expr.Node) (*dot.Graph, error) {
		p, err := plan.New(plan.Options{}, outputs...)
		if err != nil {
			return nil, err
		}
		return viz.Plan(p), nil
	}}
)

func drawCommand(c console, files *whole.Files, p picture) *cobra.Command {
	return newCommand(c, files, p.name, p.short, "write to a .dot, .svg or .png `file` (default DOT on standard output)", func(j *job) error {
		format, err := j.format(".dot", ".gv", ".svg", ".png")
		if err != nil {
			return err
		}
		draw := drawJob[float64]
		if j.isFloat32() {
			draw = drawJob[float32]
		}
		g, err := draw(j, p)
		if err != nil {
			return err
		}
		image := []byte(g.String())
		if format == ".svg" || format == ".png" {
			if image, err = render(j.ctx, g, graphviz.Format(format[1:])); err != nil {
				return err
			}
		}
		if format == "" {
			_, err = j.out.Write(image)
			return err
		}
		return files.Write(j.output, func(f *os.File) error {
			_, err := f.Write(image)
			return errors.Join(err, j.ctx.Err())
		})
	})
}

func drawJob[T dtype.Float](j *job, p picture) (*dot.Graph, error) {
	g, err := build[T](j, expr.Any, unknown)
	if err != nil {
		return nil, err
	}
	return p.draw(g.nodes())
}
