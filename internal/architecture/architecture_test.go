package architecture

import (
	"encoding/json"
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/regensim/regensim/"

var update = flag.Bool("update", false, "add the new exported names to api.txt")

type listed struct {
	ImportPath, Name, Doc, Export string
	Imports                       []string
}

// packages lists the module's packages, and gives the export file of those and all that they import.
func packages(t *testing.T) (own []listed, exports map[string]string) {
	t.Helper()
	out, err := exec.Command("go", "list", "-deps", "-export", "-json=ImportPath,Name,Doc,Export,Imports", module+"...").Output()
	require.NoError(t, err)
	exports = map[string]string{}
	for list := json.NewDecoder(strings.NewReader(string(out))); list.More(); {
		var p listed
		require.NoError(t, list.Decode(&p))
		if exports[p.ImportPath] = p.Export; strings.HasPrefix(p.ImportPath, module) {
			own = append(own, p)
		}
	}
	return own, exports
}

// mayImport gives the other layers that each layer may use. All may use the
// small shared packages under internal/, and cmd may use everything.
var mayImport = map[string]string{
	"gf":        "",
	"codes":     "gf",
	"topology":  "",
	"engine":    "gf topology",
	"af":        "gf codes topology engine",
	"ip":        "gf codes topology engine",
	"retrieval": "gf codes topology engine",
	"scenarios": "gf codes topology engine af ip retrieval",
	"reports":   "codes topology scenarios",
}

func layer(path string) string {
	path = strings.TrimPrefix(path, module)
	if strings.HasPrefix(path+"/", "codes/gf/") {
		return "gf"
	}
	top, _, _ := strings.Cut(path, "/")
	return top
}

func TestLayers(t *testing.T) {
	own, _ := packages(t)
	for _, p := range own {
		assert.NotEmpty(t, p.Doc, "%s does not say its job", p.ImportPath)
		allowed, ok := mayImport[layer(p.ImportPath)]
		for _, path := range p.Imports {
			if ok && strings.HasPrefix(path, module) {
				assert.Contains(t, append(strings.Fields(allowed), "internal", layer(p.ImportPath)), layer(path), "%s imports %s", p.ImportPath, path)
			}
		}
	}
}

// describe lists what a package promises, a line for each name.
func describe(p *types.Package) (lines []string) {
	text := func(t types.Type) string {
		if f, ok := t.(*types.Signature); ok { // the names of parameters are not promised
			t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
		}
		return types.TypeString(t, (*types.Package).Name)
	}
	for _, name := range p.Scope().Names() {
		object, full := p.Scope().Lookup(name), strings.TrimPrefix(p.Path(), module)+"."+name
		if !object.Exported() {
			continue
		}
		if _, ok := object.(*types.TypeName); !ok {
			lines = append(lines, full+" "+text(object.Type()))
			continue
		}
		if fields, ok := object.Type().Underlying().(*types.Struct); ok {
			lines = append(lines, full+" struct")
			for f := range fields.Fields() {
				if f.Exported() {
					lines = append(lines, full+"."+f.Name()+" "+text(f.Type()))
				}
			}
		} else {
			lines = append(lines, full+" "+text(object.Type().Underlying()))
		}
		for m := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
			if m.Obj().Exported() {
				lines = append(lines, full+"."+m.Obj().Name()+" "+text(m.Type()))
			}
		}
	}
	return lines
}

func unnamed(list *types.Tuple) *types.Tuple {
	var vars []*types.Var
	for v := range list.Variables() {
		vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
	}
	return types.NewTuple(vars...)
}

// api.txt lists what is promised for good. No line of it may ever go, and a new
// one is a decision: go test ./internal/architecture -update adds them.
func TestExportedNamesArePromised(t *testing.T) {
	own, exports := packages(t)
	load := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	var now []string
	for _, p := range own {
		if p.Name != "main" && !regexp.MustCompile(`/internal(/|$)`).MatchString(p.ImportPath) {
			loaded, err := load.Import(p.ImportPath)
			require.NoError(t, err)
			now = append(now, describe(loaded)...)
		}
	}
	text, err := os.ReadFile("api.txt")
	require.NoError(t, err)
	promised := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	if *update {
		promised = slices.Compact(slices.Sorted(slices.Values(append(promised, now...))))
		require.NoError(t, os.WriteFile("api.txt", fmt.Appendln(nil, strings.Join(promised, "\n")), 0o666))
	}
	for _, line := range promised {
		assert.True(t, slices.Contains(now, line), "released, and now gone or changed: %s", line)
	}
	for _, line := range now {
		assert.True(t, slices.Contains(promised, line), "newly exported; hide it, or promise it with -update: %s", line)
	}
}
