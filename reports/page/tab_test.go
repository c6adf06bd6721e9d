package page_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/fetch"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/internal/testenv"
	"github.com/regensim/regensim/reports/internal/live"
)

// startBrowser starts a headless Chromium that can look up no host.
func startBrowser(t *testing.T) context.Context {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Program(t, "chromium", "chromium-browser", "google-chrome")),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.WSURLReadTimeout(time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	allocator, free := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	ctx, stop := chromedp.NewContext(allocator)
	t.Cleanup(func() { stop(); free() })
	require.NoError(t, chromedp.Do(ctx))
	return ctx
}

// visit says how a page is opened.
type visit struct {
	width    int64
	noScript bool
	// answer is the reply to the page's request for ECharts. Every other request
	// fails, and so does that one if this is nil.
	answer []byte
}

// tab is an open page.
type tab struct {
	t   *testing.T
	ctx context.Context

	mu sync.Mutex
	// requests are those beyond the page, and problems what its scripts threw or logged.
	requests, problems []string
}

func open(browser context.Context, t *testing.T, html string, v visit) *tab {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	require.NoError(t, os.WriteFile(path, []byte(html), 0o600))
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	ctx, closeTab := chromedp.NewContext(browser)
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	t.Cleanup(func() { closeTab(); cancel() })
	b := &tab{t: t, ctx: ctx}
	require.NoError(t, chromedp.Listen(ctx, func(event any) {
		b.mu.Lock()
		defer b.mu.Unlock()
		switch e := event.(type) {
		case *fetch.EventRequestPaused:
			if e.Request.URL != address {
				b.requests = append(b.requests, e.Request.URL)
			}
			go reply(ctx, e, address, v.answer)
		case *runtime.EventExceptionThrown:
			b.problems = append(b.problems, fmt.Sprintf("%+v", e.ExceptionDetails.Exception))
		case *runtime.EventConsoleAPICalled:
			b.problems = append(b.problems, fmt.Sprintf("console.%s: %+v", e.Type, e.Args[0]))
		case *log.EventEntryAdded:
			if e.Entry.Source != "network" && e.Entry.Level == "error" {
				b.problems = append(b.problems, e.Entry.Text)
			}
		}
	}))
	_, err := chromedp.Call(ctx, fetch.Enable, fetch.EnableParams{})
	require.NoError(t, err)
	_, err = chromedp.Call(ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: v.noScript})
	require.NoError(t, err)
	require.NoError(t, chromedp.Do(ctx, chromedp.EmulateViewport(v.width, 900), chromedp.Navigate(address)))
	return b
}

// reply ignores errors: they mean that the tab has closed.
func reply(ctx context.Context, e *fetch.EventRequestPaused, page string, script []byte) {
	switch {
	case e.Request.URL == page:
		_, _ = chromedp.Call(ctx, fetch.ContinueRequest, fetch.ContinueRequestParams{RequestID: e.RequestID})
	case e.Request.URL == live.URL && script != nil:
		_, _ = chromedp.Call(ctx, fetch.FulfillRequest, fetch.FulfillRequestParams{RequestID: e.RequestID, ResponseCode: 200, Body: script,
			ResponseHeaders: []*fetch.HeaderEntry{{Name: "Access-Control-Allow-Origin", Value: "*"}, {Name: "Content-Type", Value: "text/javascript"}}})
	default:
		_, _ = chromedp.Call(ctx, fetch.FailRequest, fetch.FailRequestParams{RequestID: e.RequestID, ErrorReason: network.ErrorReasonBlockedByClient})
	}
}

func (b *tab) seen() (requests, problems []string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.requests), slices.Clone(b.problems)
}

func evaluate[T any](b *tab, format string, args ...any) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...)))
	require.NoError(b.t, err)
	return value
}

// await waits until an expression is true.
func (b *tab) await(format string, args ...any) {
	b.t.Helper()
	expression := fmt.Sprintf(format, args...)
	_, err := chromedp.Run(b.ctx, chromedp.Poll[chromedp.Void](expression, chromedp.WithPollingInterval(20*time.Millisecond)))
	_, problems := b.seen()
	require.NoError(b.t, err, "waiting for %s; the page logged %v", expression, problems)
}

func (b *tab) awaitCharts() { b.t.Helper(); b.await(`!document.querySelector(".panel:not(.live)")`) }

// texts returns the texts that a reader sees in the charts within an element.
func (b *tab) texts(selector string) []string {
	b.t.Helper()
	return evaluate[[]string](b, `[...document.querySelectorAll(%q + " svg text")]
		.filter(e => e.getBoundingClientRect().width > 0 && getComputedStyle(e).visibility === "visible").map(e => e.textContent)`, selector)
}

// collisions returns the pairs of visible texts in charts that overlap or are cut off.
func (b *tab) collisions() []string {
	b.t.Helper()
	return evaluate[[]string](b, `[...document.querySelectorAll(".panel")].flatMap(panel => {
		const frame = panel.getBoundingClientRect();
		// The box of a text is a fifth higher than its letters, above and below.
		const ink = r => r.width > r.height ? [r.left, r.top + r.height / 5, r.right, r.bottom - r.height / 5] : [r.left + 1, r.top + 2, r.right - 1, r.bottom - 2];
		const texts = [...panel.querySelectorAll("text")].filter(e => getComputedStyle(e).visibility === "visible" && e.textContent.trim())
			.map(e => [e.textContent, ink(e.getBoundingClientRect()), e.getBoundingClientRect().width]).filter(e => e[2] > 0);
		return texts.flatMap(([name, a], i) => texts.slice(0, i)
			.filter(([, b]) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]).map(([other]) => name + " on " + other)
			.concat(a[0] < frame.left - 1 || a[2] > frame.right + 1 || a[1] < frame.top - 1 || a[3] > frame.bottom + 1 ? [name + " cut off"] : []));
	})`)
}

// locate scrolls to a panel of a figure, and returns where on the screen a point of its data is.
func (b *tab) locate(figure string, panel int, point string) (x, y float64) {
	b.t.Helper()
	at := evaluate[[2]float64](b, `(() => {
		const stage = document.querySelectorAll("figure#%s .stage")[%d], chart = echarts.getInstanceByDom(stage);
		stage.scrollIntoView({block: "center"});
		const series = chart.getOption().series, box = stage.getBoundingClientRect(), scale = box.width / chart.getWidth();
		const [x, y] = chart.convertToPixel("grid", %s);
		return [box.left + scale * x, box.top + scale * y];
	})()`, figure, panel, point)
	return at[0], at[1]
}

// hover moves the pointer to a point of a panel's data, and returns the tooltip.
func (b *tab) hover(figure string, panel int, point string) string {
	b.t.Helper()
	x, y := b.locate(figure, panel, point)
	require.NoError(b.t, chromedp.Do(b.ctx, chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y)))
	tip := fmt.Sprintf(`document.querySelectorAll("figure#%s .panel")[%d].querySelector(".tip")`, figure, panel)
	b.await(`%s?.innerText`, tip)
	return evaluate[string](b, `%s.innerText`, tip)
}

func (b *tab) wheel(x, y float64, control bool) {
	b.t.Helper()
	event := input.DispatchMouseEventParams{Type: input.DispatchMouseEventTypeMouseWheel, X: x, Y: y, DeltaX: 0.01, DeltaY: -120}
	if control {
		event.Modifiers = 2
	}
	_, err := chromedp.Call(b.ctx, input.DispatchMouseEvent, event)
	require.NoError(b.t, err)
}
