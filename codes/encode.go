package codes

import (
	"fmt"
	"sync"

	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/payload"
)

// Codeword is an encoded file. It is safe for concurrent use.
type Codeword struct {
	mu     sync.Mutex
	encode func(i int) gf.Block
	shares []gf.Block
}

// Encode encodes a file of M symbols, which must not change while the codeword is
// in use. It panics if the file has another size.
func Encode(c Code, file gf.Block) *Codeword {
	p := c.Params()
	if len(file.Data) != p.M*file.Width {
		panic(fmt.Sprintf("codes: a file of %d bytes is not %d symbols of %d bytes", len(file.Data), p.M, file.Width))
	}
	return &Codeword{encode: encoder(c, file), shares: make([]gf.Block, p.N)}
}

// Share returns share i, which is read only. It is made when first asked for, and
// kept.
func (w *Codeword) Share(i int) gf.Block {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.shares[i].Data == nil {
		w.shares[i] = w.encode(i)
	}
	return w.shares[i]
}

func encoder(c Code, file gf.Block) func(i int) gf.Block {
	if e, ok := c.(Encoder); ok {
		return e.Encode(file)
	}
	return func(i int) gf.Block { return payload.Apply(c.Generator(i), file) }
}
