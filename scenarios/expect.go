package scenarios

import (
	"math"
	"strconv"

	"github.com/regensim/regensim/scenarios/internal/config"
)

// checkExpectations holds every result of a strategy to the values under expect.
func (w *world) checkExpectations() {
	e := w.Expect
	if c := e.Code; c != nil {
		check := func(field string, want *float64, got int) {
			w.expect("code", field, "the code", want, new(float64(got)))
		}
		check("l", c.L, w.params.L)
		check("beta", c.Beta, w.params.Beta)
		check("M", c.M, w.params.M)
	}
	for _, s := range []struct {
		name string
		want *config.Expected
	}{{"af", e.AF}, {"ip", e.IP}, {"ip-rank", e.IPRank}, {"full", e.Full}, {"optimal", e.Optimal}} {
		if s.want == nil {
			continue
		}
		ran := false
		for i := range w.report.Results {
			if r := &w.report.Results[i]; r.Strategy == s.name {
				w.expectFields(r, &s.want.Fields)
				ran = true
			}
		}
		if !ran {
			w.warnf("%s: expect.%s was not checked, since that strategy was not run", w.source.Place("expect", s.name), s.name)
		}
	}
}

func (w *world) expectFields(r *Result, want *config.ExpectedFields) {
	check := func(field string, want *float64, got *int64) {
		var value *float64
		if got != nil {
			value = new(float64(*got))
		}
		w.expect(r.Strategy, field, r.label(), want, value)
	}
	check("symbols", want.Symbols, &r.Symbols)
	check("bytes", want.Bytes, &r.Bytes)
	check("bound", want.Bound, r.Bound)
	check("floor", want.Floor, r.Floor)
	check("helper_symbols", want.HelperSymbols, &r.HelperSymbols)
	check("read_symbols", want.ReadSymbols, &r.ReadSymbols)
	check("cross_rack_symbols", want.CrossRackSymbols, &r.CrossRackSymbols)
	w.expect(r.Strategy, "seconds", r.label(), want.Seconds, &r.Seconds)
}

// expect records one comparison, if the scenario asks for it.
func (w *world) expect(of, field, subject string, want, got *float64) {
	if want == nil {
		return
	}
	check, shown := Check{Of: of, Field: field, Expected: *want}, "none"
	if got != nil {
		check.Measured, shown = *got, strconv.FormatFloat(*got, 'f', -1, 64)
		check.OK = *got == *want || field == "seconds" && math.Abs(*got-*want) <= 1e-6**want
	}
	w.report.Checks = append(w.report.Checks, check)
	if !check.OK {
		w.failf("%s: %s has %s %s, but %s was expected (--set expect=null drops the check)",
			w.source.Place("expect", of, field), subject, field, shown, strconv.FormatFloat(*want, 'f', -1, 64))
	}
}
