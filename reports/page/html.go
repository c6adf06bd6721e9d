package page

import (
	_ "embed" // for the page's template and style
	"fmt"
	"html/template"
	"io"
	"regexp"
	"strings"

	"github.com/regensim/regensim/internal/input"
	"github.com/regensim/regensim/reports/internal/chart"
	"github.com/regensim/regensim/reports/internal/figures"
	"github.com/regensim/regensim/reports/internal/live"
	"github.com/regensim/regensim/reports/internal/static"
)

// Options says how a page is written.
type Options struct {
	// ECharts is the path of ECharts' script, echarts.min.js, to put in the page. If
	// it is "", the page asks a public address for it, and does without if that fails.
	ECharts string
}

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
)

// Check reports whether a page could be written with these options, so that a
// caller can find out before a long run.
func (o Options) Check() error {
	_, err := o.script()
	return err
}

// script returns the text of ECharts, made safe to stand in a script element.
func (o Options) script() (string, error) {
	if o.ECharts == "" {
		return "", nil
	}
	text, err := input.ReadText(o.ECharts)
	if err != nil {
		return "", fmt.Errorf("the ECharts script: %w", err)
	}
	if strings.HasPrefix(strings.TrimSpace(text.Content), "<") || !strings.Contains(text.Content, "registerTheme") {
		return "", fmt.Errorf("%s is not the ECharts script; give the file dist/echarts.min.js of the npm package echarts@5.4.3", o.ECharts)
	}
	return regexp.MustCompile(`(?i)<(/script|!--)`).ReplaceAllString(text.Content, `\x3c$1`), nil
}

// Caps that keep a page small enough to mail: the marks after which further
// sections go without figures and table, the sections, and the notices in one.
const (
	pageMarks    = 7000
	mostSections = 500
	mostNotices  = 10
)

// phoneWidth is the width of the second drawing of each panel, for small screens.
const phoneWidth = 350

type sectionView struct {
	figures.Section
	Drawn []figureView
	// Omitted says that the page had no room left for the figures and table.
	Omitted bool
}

type figureView struct {
	chart.Figure
	// Half figures have their legend and caption beside their one panel.
	Half     bool
	Keys     []keyView
	ColorBar template.HTML
	Drawn    []panelView
}

type keyView struct {
	Name   string
	Swatch template.HTML
}

type panelView struct {
	Desktop, Phone template.HTML
	Chart          live.Chart
}

// WriteHTML writes the report as one file, with every chart in it as SVG.
func (p *Page) WriteHTML(w io.Writer, o Options) error {
	echarts, err := o.script()
	if err != nil {
		return err
	}
	t, err := template.New("page").Parse(markup)
	if err != nil {
		return err
	}
	sections := p.views()
	title := sections[0].Title
	if len(sections) > 1 {
		title = chart.Number(float64(len(p.sections))) + " scenarios"
	}
	return t.Execute(w, map[string]any{
		"Title": title, "Sections": sections, "Several": len(sections) > 1, "Unlisted": len(p.sections) - len(sections),
		"Style": template.CSS(style), "Script": template.JS(live.Script),
		"ECharts": template.JS(echarts), "URL": live.URL, "Integrity": template.HTMLAttr(`integrity="` + live.Integrity + `"`),
	})
}

// views draws the sections in full for as long as there is room, and then in brief.
func (p *Page) views() (views []sectionView) {
	marks := 0
	for i, s := range p.sections[:min(len(p.sections), mostSections)] {
		if marks <= pageMarks {
			marks += s.full().Marks()
		}
		view := sectionView{Omitted: i > 0 && marks > pageMarks}
		if view.Omitted {
			view.Section = s.brief()
		} else {
			view.Section = s.full()
		}
		view.Failures, view.Warnings = abridge(view.Failures), abridge(view.Warnings)
		for _, f := range view.Figures {
			view.Drawn = append(view.Drawn, drawFigure(f))
		}
		views = append(views, view)
	}
	return views
}

func abridge(notices []string) []string {
	if len(notices) <= mostNotices {
		return notices
	}
	return append(notices[:mostNotices:mostNotices], fmt.Sprintf("And %d more, which --format json lists.", len(notices)-mostNotices))
}

func drawFigure(f chart.Figure) figureView {
	view := figureView{Figure: f, Half: !f.Wide && len(f.Panels) == 1}
	for _, s := range f.Legend() {
		view.Keys = append(view.Keys, keyView{s.Name, template.HTML(static.SVG(static.Swatch(s), ""))})
	}
	if f.Scale != nil {
		view.ColorBar = template.HTML(static.SVG(static.ColorBar(*f.Scale), "Colour scale: "+f.Scale.Title))
	}
	for i, p := range f.Panels {
		description := strings.TrimSuffix(f.Title+": "+p.Title, ": ")
		desktop, phone := static.NewFrame(f, i, f.Width()), static.NewFrame(f, i, phoneWidth)
		view.Drawn = append(view.Drawn, panelView{
			Desktop: template.HTML(static.SVG(desktop, description)), Phone: template.HTML(static.SVG(phone, description)),
			Chart: live.New(f, i, []*static.Frame{desktop, phone}),
		})
	}
	return view
}
