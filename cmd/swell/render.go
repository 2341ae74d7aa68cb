package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"runtime"
	"runtime/debug"

	"github.com/emicklei/dot"
	"github.com/goccy/go-graphviz"
	"github.com/goccy/go-graphviz/gvc"

	"github.com/swell-go/swell/internal/sysmem"
)

// render lays a picture out with the Graphviz that is built in.
func render(ctx context.Context, g *dot.Graph, format graphviz.Format) ([]byte, error) {
	// Go cannot preempt Graphviz's machine code. So that a signal is still handled at once, the
	// handler gets a thread of its own, and garbage is collected only once there is much of it: a
	// collection stops the handler and then waits for Graphviz.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), 2)))
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(min(1<<30, sysmem.Limit()/2)))

	if format == graphviz.PNG {
		g.Attr("size", "80,80") // inches at most, which bounds the memory
	}
	renderer, err := gvc.NewRenderPlugin(ctx, "png", painter{&gvc.ImageRenderer{DefaultRenderEngine: &gvc.DefaultRenderEngine{}}})
	if err != nil {
		return nil, err
	}
	device, err := gvc.PNGDevicePlugin(ctx)
	if err != nil {
		return nil, err
	}
	engine, err := graphviz.NewWithPlugins(ctx, renderer, device)
	if err != nil {
		return nil, err
	}
	var image bytes.Buffer
	parsed, err := graphviz.ParseBytes([]byte(g.String()))
	if err == nil {
		err = engine.Render(ctx, parsed, format, &image)
	}
	return image.Bytes(), errors.Join(err, engine.Close())
}

// painter mends the library's, which fills every curve, an edge too, and outlines nothing.
// In our pictures all that is closed is filled.
type painter struct{ *gvc.ImageRenderer }

func (p painter) Polygon(ctx context.Context, job *gvc.Job, points []*gvc.PointFloat, _ bool) error {
	return cmp.Or(p.ImageRenderer.Polygon(ctx, job, points, true), p.ImageRenderer.Polygon(ctx, job, points, false))
}

func (p painter) BezierCurve(ctx context.Context, job *gvc.Job, points []*gvc.PointFloat, _ bool) (err error) {
	if first, last := points[0], points[len(points)-1]; first.X() == last.X() && first.Y() == last.Y() {
		err = p.ImageRenderer.BezierCurve(ctx, job, points, true)
	}
	return cmp.Or(err, p.ImageRenderer.BezierCurve(ctx, job, points, false))
}
