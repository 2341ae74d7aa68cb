package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"sync"

	"github.com/emicklei/dot"
	"github.com/goccy/go-graphviz"
	"github.com/goccy/go-graphviz/gvc"

	"github.com/swell-go/swell/internal/sysmem"
)

// render lays a picture out with the Graphviz that is built in.
func render(ctx context.Context, g *dot.Graph, format graphviz.Format) ([]byte, error) {
	endLayout := sync.OnceFunc(keepSignalsLive())
	defer endLayout()
	if format == graphviz.PNG {
		g.Attr("size", "80,80") // inches at most, which bounds the memory
	}
	renderer, err := gvc.NewRenderPlugin(ctx, "png", painter{&gvc.ImageRenderer{DefaultRenderEngine: &gvc.DefaultRenderEngine{}}, endLayout})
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

// keepSignalsLive lets a signal be handled at once during the layout, which is machine code that
// Go cannot preempt. The handler gets a thread of its own, and garbage is collected only once
// there is much of it: a collection stops the handler and then waits for Graphviz.
func keepSignalsLive() (restore func()) {
	threads := runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), 2))
	percent, limit := debug.SetGCPercent(-1), debug.SetMemoryLimit(min(1<<30, sysmem.Limit()/2))
	return func() {
		runtime.GOMAXPROCS(threads)
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(limit)
	}
}

// painter mends the library's, which fills every curve, an edge too, and outlines nothing.
// In our pictures all that is closed is filled.
type painter struct {
	*gvc.ImageRenderer
	endLayout func() // called as painting starts, which is in Go and makes much garbage
}

func (p painter) Polygon(ctx context.Context, job *gvc.Job, points []*gvc.PointFloat, _ bool) error {
	p.endLayout()
	return cmp.Or(p.ImageRenderer.Polygon(ctx, job, points, true), p.ImageRenderer.Polygon(ctx, job, points, false))
}

func (p painter) BezierCurve(ctx context.Context, job *gvc.Job, points []*gvc.PointFloat, _ bool) (err error) {
	if first, last := points[0], points[len(points)-1]; first.X() == last.X() && first.Y() == last.Y() {
		err = p.ImageRenderer.BezierCurve(ctx, job, points, true)
	}
	return cmp.Or(err, p.ImageRenderer.BezierCurve(ctx, job, points, false))
}
