package report_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/hess-solver/hess/internal/testenv"
)

// browser is a headless Chromium that notes whatever a page does besides showing itself.
type browser struct {
	ctx context.Context

	mu     sync.Mutex
	events []string
}

func newBrowser(t *testing.T) *browser {
	t.Helper()
	options := append([]chromedp.ExecAllocatorOption{
		chromedp.ExecPath(testenv.Tool(t, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
	}, chromedp.DefaultExecAllocatorOptions[:]...)
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium refuses to start as root otherwise
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), 5*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := &browser{ctx: ctx}
	if err := chromedp.Listen(ctx, b.note); err != nil {
		t.Fatal(err)
	}
	return b
}

func (b *browser) note(event any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if e.Type != network.ResourceTypeDocument || !strings.HasSuffix(e.Request.URL, "/report.html") {
			b.events = append(b.events, "request: "+e.Request.URL)
		}
	case *log.EventEntryAdded:
		b.events = append(b.events, "log: "+e.Entry.Text)
	case *runtime.EventConsoleAPICalled, *runtime.EventExceptionThrown, *page.EventJavascriptDialogOpening:
		b.events = append(b.events, fmt.Sprintf("%T", e))
	}
}

// view is what a browser makes of a page.
type view struct {
	Text   string
	Charts int
	Faults []string
}

// inspect opens every fold, and looks for foreign elements and for what cannot be read.
const inspect = `(() => {
	const all = selector => [...document.querySelectorAll(selector)], faults = [];
	all("details").forEach(d => d.open = true);
	all("script, img, iframe, object, embed, [onerror], [src], p i, td:not(.bar) i").forEach(e => faults.push("element " + e.outerHTML));
	if (document.documentElement.scrollWidth > innerWidth) faults.push("the page is wider than the window");
	all("nav a").forEach(a => document.querySelector(a.hash) || faults.push("dead link " + a.hash));
	const charts = all("svg.chart");
	for (const chart of charts) {
		const name = chart.getAttribute("aria-label"), box = chart.getBoundingClientRect();
		if (box.width < 150 || box.height < 80) faults.push("too small: " + name);
		if (!chart.querySelector(":scope > .unit").textContent) faults.push("no unit: " + name);
		for (const text of chart.querySelectorAll("text")) {
			const r = text.getBoundingClientRect();
			if (r.height < 10 || r.left < 0 || r.right > innerWidth) faults.push("unreadable in " + name + ": " + text.textContent);
		}
	}
	return {Text: document.body.innerText, Charts: charts.length, Faults: faults};
})()`

// open shows dir's report.html in a window of some width. The view's faults include the browser's events.
func (b *browser) open(t *testing.T, dir string, width int64) view {
	t.Helper()
	address := url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(dir, "report.html"))}
	if err := chromedp.Do(b.ctx, chromedp.EmulateViewport(width, 800), chromedp.Navigate(address.String())); err != nil {
		t.Fatal(err)
	}
	v, err := chromedp.Run(b.ctx, chromedp.Evaluate[view](inspect))
	if err != nil {
		t.Fatal(err)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	v.Faults, b.events = append(v.Faults, b.events...), nil
	return v
}

const phone, desktop = 390, 1280

func TestEveryKindOfReportInChromium(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a browser")
	}
	b := newBrowser(t)
	for _, s := range samples(t) {
		t.Run(s.name, func(t *testing.T) {
			dir := t.TempDir()
			if err := s.report.Save(dir); err != nil {
				t.Fatal(err)
			}
			for _, width := range []int64{phone, desktop} {
				v := b.open(t, dir, width)
				if len(v.Faults) > 0 || v.Charts != s.charts {
					t.Errorf("at %d pixels: %d charts, want %d; faults: %q", width, v.Charts, s.charts, v.Faults)
				}
				for _, text := range s.texts {
					if !strings.Contains(v.Text, text) {
						t.Errorf("at %d pixels the page lacks %q", width, text)
					}
				}
			}
		})
	}

	t.Run("a faulty page is caught", func(t *testing.T) {
		dir := t.TempDir()
		faulty := `<img src="missing.png"><script>console.error("no")</script><p style="width:900px">wide`
		if err := os.WriteFile(filepath.Join(dir, "report.html"), []byte(faulty), 0o600); err != nil {
			t.Fatal(err)
		}
		faults := strings.Join(b.open(t, dir, phone).Faults, "\n")
		for _, want := range []string{"element <img", "request: ", "ConsoleAPICalled", "wider than the window"} {
			if !strings.Contains(faults, want) {
				t.Errorf("%q is not among the faults:\n%s", want, faults)
			}
		}
	})
}
