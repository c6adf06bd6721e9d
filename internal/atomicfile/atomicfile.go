// Package atomicfile writes an output file whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"

	"github.com/regensim/regensim/internal/input"
)

// Write gives fill a writer, and puts what it wrote at path only if all went
// well. A device or pipe, which cannot be replaced, is written directly.
func Write(path string, fill func(io.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	info, err := os.Stat(path)
	if err == nil {
		// Such as /dev/stdout when that is redirected to a log, which must keep what it has.
		for _, std := range []*os.File{os.Stdout, os.Stderr} {
			if open, err := std.Stat(); err == nil && os.SameFile(info, open) {
				return buffered(path, std, fill)
			}
		}
		// Opening it first also keeps a rename from replacing a read-only file.
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return input.Unwritable(path, err)
		}
		if !info.Mode().IsRegular() {
			defer f.Close()
			return buffered(path, f, fill)
		}
		f.Close()
	}
	// The name leaves out the target's, which may be as long as a name can be.
	temp := filepath.Join(filepath.Dir(target), fmt.Sprintf(".sim-%016x.tmp", rand.Uint64()))
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return input.Unwritable(path, err)
	}
	unfinished.Store(temp, f)
	defer unfinished.Delete(temp)
	defer os.Remove(temp)
	defer f.Close()
	if err := buffered(path, f, fill); err != nil {
		return err
	}
	if info != nil {
		_ = f.Chmod(info.Mode().Perm()) // not every file system has modes
	}
	if err := errors.Join(f.Sync(), f.Close()); err != nil {
		return input.Unwritable(path, err)
	}
	return input.Unwritable(path, os.Rename(temp, target))
}

// unfinished holds the temporary files that are being written, by their paths.
var unfinished sync.Map

// Abandon removes what is half written, for a program that is about to exit
// without waiting for its writes.
func Abandon() {
	unfinished.Range(func(temp, f any) bool {
		f.(*os.File).Close()
		os.Remove(temp.(string))
		return true
	})
}

func buffered(path string, f *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 1<<16)
	err := fill(w)
	// A failed write sticks to w, so Flush tells it apart from fill's own errors.
	if flushErr := w.Flush(); flushErr != nil {
		return input.Unwritable(path, flushErr)
	}
	return err
}

// Same reports whether two paths name one file, which need not exist yet.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return infoA.Mode().IsRegular() && os.SameFile(infoA, infoB)
	}
	absA, errA := filepath.Abs(a)
	absB, errB := filepath.Abs(b)
	return errA == nil && errB == nil && absA == absB
}
