package gf_test

import (
	"fmt"
	"log"

	"github.com/regensim/regensim/codes/gf"
)

// A Reed-Solomon code with n = 4 and k = 2 rebuilds share 0 from shares 2 and 3.
func Example() {
	f, err := gf.New(256)
	if err != nil {
		log.Fatal(err)
	}
	generator := f.Vandermonde([]gf.Elem{0, 1, 2, 3}, 2)
	file := gf.Block{Data: []byte("lostkept"), Width: 4}
	shares := gf.NewBlock(4, file.Width)
	generator.Apply(shares, file)

	combine, ok := generator.PickRows([]int{2, 3}).Express(generator.PickRows([]int{0}))
	rebuilt := gf.NewBlock(1, file.Width)
	combine.Apply(rebuilt, shares.Slice(2, 4))
	fmt.Println(ok, combine.Row(0), string(rebuilt.Data))
	// Output: true [3 2] lost
}
