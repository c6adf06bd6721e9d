package gf

import (
	"fmt"
	"testing"

	"github.com/regensim/regensim/internal/seeded"
)

// Throughput counts the source bytes. SIM_KERNEL selects the path.
func BenchmarkApply(b *testing.B) {
	shapes := []struct{ rows, cols, perRow, width int }{ // perRow 0 is dense
		{1, 1, 0, 64}, {1, 10, 0, 64}, {1, 16, 0, 64}, {16, 1, 0, 64},
		{4, 10, 0, 64}, {4, 10, 0, 4096}, {4, 10, 0, 1 << 20},
		{26, 66, 0, 64}, {26, 66, 0, 4096}, {26, 66, 0, 1 << 20},
		{64, 256, 1, 4096}, {256, 64, 3, 4096}, {1024, 256, 3, 64},
	}
	for _, order := range []int{256, 65536} {
		for _, s := range shapes {
			kind := "dense"
			if s.perRow > 0 {
				kind = "sparse"
			}
			b.Run(fmt.Sprintf("GF(%d)/%s/%dx%d/%dB", order, kind, s.rows, s.cols, s.width), func(b *testing.B) {
				f, r := mustField(b, order), seeded.New(1, "bench")
				m := randomMatrix(f, s.rows, s.cols, float64(1-min(1, s.perRow)), r)
				for i := range s.rows * s.perRow {
					m.Set(i/s.perRow, r.IntN(s.cols), f.Exp(i))
				}
				dst, src := NewBlock(s.rows, s.width), randomBlock(s.cols, s.width, r)
				b.SetBytes(int64(len(src.Data)))
				for b.Loop() {
					m.Apply(dst, src)
				}
			})
		}
	}
}

func BenchmarkSquare(b *testing.B) {
	operations := []struct {
		name string
		run  func(*Matrix)
	}{
		{"Mul", func(m *Matrix) { m.Mul(m) }},
		{"Rank", func(m *Matrix) { m.Rank() }},
		{"Inverse", func(m *Matrix) { m.Inverse() }},
	}
	for _, order := range []int{256, 65536} {
		for _, n := range []int{10, 125, 2000} {
			for _, op := range operations {
				b.Run(fmt.Sprintf("GF(%d)/%s/%d", order, op.name, n), func(b *testing.B) {
					m := randomMatrix(mustField(b, order), n, n, 1, seeded.New(1, "bench"))
					for b.Loop() {
						op.run(m)
					}
				})
			}
		}
	}
}
