package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress shows how much of the input has been read, once the work has proved long.
type progress struct {
	terminal    io.Writer // or nil, for no bar
	from        time.Time
	done, total int64 // bytes; a total of 0 is not known
	bar         *progressbar.ProgressBar
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// begin starts the count again.
func (p *progress) begin(total int64) {
	p.end()
	p.done, p.total = 0, total
}

// Write counts bytes as read.
func (p *progress) Write(b []byte) (int, error) {
	p.add(int64(len(b)))
	return len(b), nil
}

func (p *progress) watch(r io.Reader) io.Reader { return io.TeeReader(r, p) }

func (p *progress) add(bytes int64) {
	if p.done += bytes; p.terminal == nil || time.Now().Before(p.from) {
		return
	}
	if p.bar == nil {
		total := p.total
		if total == 0 {
			total = -1
		}
		p.bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetPredictTime(false),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionClearOnFinish())
	}
	_ = p.bar.Set64(p.done) // a bar that cannot be drawn is no reason to stop
}

func (p *progress) end() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}
