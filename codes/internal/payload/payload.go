// Package payload puts real bytes through the matrices of a code, with no network
// in between.
package payload

import (
	"bytes"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/internal/seeded"
)

// Random returns symbols that each hold 64 random bytes.
func Random(f *gf.Field, symbols int, seed uint64) gf.Block {
	user, source := make([]byte, 64), seeded.Source(seed, "file to verify")
	file := gf.NewBlock(symbols, f.Width(len(user)))
	for i := range symbols {
		seeded.Fill(user, &source)
		f.Pack(file.Row(i), user)
	}
	return file
}

// Apply returns m · src in a new block.
func Apply(m gf.Map, src gf.Block) gf.Block {
	dst := gf.NewBlock(m.Rows(), src.Width)
	m.Apply(dst, src)
	return dst
}

// Word is a file and the function that gives its shares.
type Word struct {
	File  gf.Block
	Share func(i int) gf.Block
}

// Rebuilds reports whether the helpers' messages combine into the lost shares.
func (w Word) Rebuilds(lost, helpers []int, help, combine []*gf.Matrix) bool {
	var want []byte
	for _, share := range lost {
		want = append(want, w.Share(share).Data...)
	}
	got := gf.NewBlock(len(want)/w.File.Width, w.File.Width)
	for h, share := range helpers {
		combine[h].AddTo(got, Apply(help[h], w.Share(share)))
	}
	return bytes.Equal(want, got.Data)
}

// Retrieves reports whether the helpers' messages decode into the file.
func (w Word) Retrieves(helpers []int, help []*gf.Matrix, decode gf.Map) bool {
	messages := gf.Block{Data: make([]byte, 0, decode.Cols()*w.File.Width), Width: w.File.Width}
	for h, share := range helpers {
		messages.Data = append(messages.Data, Apply(help[h], w.Share(share)).Data...)
	}
	// A map must overwrite whatever its destination held.
	got := gf.Block{Data: bytes.Repeat([]byte{1}, len(w.File.Data)), Width: w.File.Width}
	decode.Apply(got, messages)
	return bytes.Equal(w.File.Data, got.Data)
}
