package static

import (
	"encoding/xml"
	"fmt"
	"html"
	"io"
	"strings"

	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/regensim/regensim/reports/internal/chart"
)

// FontFamily lists fonts with the widths that the layout assumes.
const FontFamily = "'Liberation Sans',Arial,Helvetica,sans-serif"

// SVG returns an svg element. Its text is escaped, so it can stand in a page.
// The description is for screen readers; "" marks a mere decoration.
func SVG(d Drawing, description string) string {
	size := d.size()
	canvas := vgsvg.New(size.X, size.Y)
	d.draw(canvas)
	var whole strings.Builder
	_, _ = canvas.WriteTo(&whole) // a Builder does not fail

	// gonum/plot names one font, which few readers have, on every text. Our own root
	// element names a choice of them once. Quotes in text are escaped, so only
	// attributes can match.
	_, body, _ := strings.Cut(whole.String(), "<g ")
	const named = "\n\tstyle=\"font-family:Liberation Sans;font-variant:normal;font-weight:"
	body = strings.NewReplacer(
		named+"normal;font-style:normal;", ` style="`,
		named+"bold;font-style:normal;", ` style="font-weight:bold;`,
	).Replace(body)
	role := `aria-hidden="true"`
	if description != "" {
		role = `role="img" aria-label="` + html.EscapeString(clean(description)) + `"`
	}
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" `+
		`font-family="%s" stroke-linejoin="round" %s>`+"\n<g %s", size.X, size.Y, FontFamily, role, body)
}

// WriteSVG writes a whole figure as an SVG file.
func WriteSVG(w io.Writer, fig chart.Figure) error {
	_, err := io.WriteString(w, xml.Header+SVG(newSheet(fig, false), fig.Title))
	return err
}
