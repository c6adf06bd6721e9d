package conform

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/regensim/regensim/codes"
	"github.com/regensim/regensim/codes/gf"
	"github.com/regensim/regensim/codes/internal/kit"
	"github.com/regensim/regensim/internal/seeded"
)

// Word is a random file and its shares. It serves codes of any size.
type Word struct {
	*codes.Codeword
	File gf.Block
	code codes.Code
}

// NewWord encodes a random file of 64 bytes a symbol.
func NewWord(c codes.Code) *Word {
	user, source := make([]byte, 64), seeded.Source(1, "conform file")
	file := gf.NewBlock(c.Params().M, c.Field().Width(len(user)))
	for i := range file.Rows() {
		seeded.Fill(user, &source)
		c.Field().Pack(file.Row(i), user)
	}
	return &Word{codes.Encode(c, file), file, c}
}

// Rebuilds checks that a scheme gives the bytes of its lost shares.
func (w *Word) Rebuilds(t testing.TB, s *codes.Scheme) {
	t.Helper()
	var want []byte
	for _, lost := range s.Lost {
		want = append(want, w.Share(lost).Data...)
	}
	got := gf.NewBlock(len(s.Lost)*w.code.Params().L, w.File.Width)
	for h, share := range s.Helpers {
		require.NotContains(t, s.Lost, share)
		s.Combine[h].AddTo(got, kit.Apply(s.Help[h], w.Share(share)))
	}
	require.True(t, bytes.Equal(want, got.Data), "shares %v rebuild %v wrongly", s.Helpers, s.Lost)
}

// Retrieves checks that a retrieval gives the bytes of the file.
func (w *Word) Retrieves(t testing.TB, r *codes.Retrieval) {
	t.Helper()
	messages := gf.Block{Width: w.File.Width}
	for h, share := range r.Helpers {
		messages.Data = append(messages.Data, kit.Apply(r.Help[h], w.Share(share)).Data...)
	}
	// A map must overwrite whatever its destination held.
	got := gf.Block{Data: bytes.Repeat([]byte{1}, len(w.File.Data)), Width: w.File.Width}
	r.Decode.Apply(got, messages)
	require.True(t, bytes.Equal(w.File.Data, got.Data), "shares %v give a wrong file", r.Helpers)
}
