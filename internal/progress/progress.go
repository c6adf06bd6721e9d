// Package progress shows long work on a terminal, and nothing anywhere else.
package progress

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	delay = 700 * time.Millisecond // quicker work shows nothing
	tick  = 100 * time.Millisecond
)

// Bar is a spinner until it is given a total, then a bar with the time left.
type Bar struct {
	mu          sync.Mutex
	done, total int64
	stop        func()
}

// New starts a bar on out, if that is a terminal.
func New(out *os.File, title string) *Bar {
	b := &Bar{stop: func() {}}
	if !term.IsTerminal(int(out.Fd())) || os.Getenv("TERM") == "dumb" {
		return b
	}
	quit := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() { b.draw(out, title, quit) })
	b.stop = sync.OnceFunc(func() {
		close(quit)
		drawing.Wait()
	})
	return b
}

// Set records how much is done. It is cheap, and safe for concurrent use.
func (b *Bar) Set(done, total int64) {
	b.mu.Lock()
	b.done, b.total = done, total
	b.mu.Unlock()
}

// Close takes the bar off the screen.
func (b *Bar) Close() { b.stop() }

func (b *Bar) draw(out *os.File, title string, quit <-chan struct{}) {
	var bar *progressbar.ProgressBar
	var shown, last int64
	for wait := delay; ; wait = tick {
		select {
		case <-quit:
			if bar != nil {
				_ = bar.Clear() // a terminal that went away is no fault of the run
			}
			return
		case <-time.After(wait):
		}
		b.mu.Lock()
		done, total := b.done, b.total
		b.mu.Unlock()
		if total <= 0 {
			total = -1
		}
		if bar == nil || total != shown || done < last {
			if bar != nil {
				_ = bar.Clear()
			}
			shown = total
			bar = progressbar.NewOptions64(total, progressbar.OptionSetWriter(out), progressbar.OptionSetDescription(title),
				progressbar.OptionSetPredictTime(total > 0), progressbar.OptionSetSpinnerChangeInterval(0), progressbar.OptionSetWidth(30))
		}
		if last = done; total < 0 {
			_ = bar.Add(1)
		} else {
			// The bar is drawn only once it has moved, and a full one would refuse to be cleared.
			_ = bar.Set64(min(max(done, 1), total-1))
			_ = bar.RenderBlank()
		}
	}
}
