package journal

import (
	"errors"
	"os"
	"sync"
	"time"
)

// ErrBusy says that another process, or another Writer, has the journal open.
var ErrBusy = errors.New("the journal is locked")

// syncEvery bounds the work that a power cut can take. A killed process loses
// nothing that Append has returned from.
const syncEvery = 5 * time.Second

// Writer appends records. It is safe for concurrent use.
type Writer struct {
	// Unlocked is set if the file system has no locks.
	Unlocked bool

	mu     sync.Mutex
	file   *os.File
	end    int64 // of the last whole line; -1 until the first write looks for it
	synced time.Time
}

// Lock opens the journal at path, making an empty one if there is none, and
// holds it until Close or the end of the process. It changes nothing in it.
func Lock(path string) (*Writer, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	if err = lock(file); errors.Is(err, ErrBusy) {
		file.Close()
		return nil, err
	}
	return &Writer{Unlocked: err != nil, file: file, end: -1, synced: time.Now()}, nil
}

// Append adds a record.
func (w *Writer) Append(r *Record) error {
	line := r.line()
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.end < 0 {
		if err := w.dropTornLine(); err != nil {
			return err
		}
	}
	if _, err := w.file.WriteAt(line, w.end); err != nil {
		w.end = -1
		return err
	}
	w.end += int64(len(line))
	if time.Since(w.synced) < syncEvery {
		return nil
	}
	w.synced = time.Now()
	return w.file.Sync()
}

// dropTornLine cuts the file after its last newline.
func (w *Writer) dropTornLine() error {
	info, err := w.file.Stat()
	if err != nil {
		return err
	}
	end := info.Size()
	buffer := make([]byte, 1<<16)
	for chunk := buffer[:0]; end > 0; end, chunk = end-1, chunk[:len(chunk)-1] {
		if len(chunk) == 0 {
			chunk = buffer[:min(end, int64(len(buffer)))]
			if _, err := w.file.ReadAt(chunk, end-int64(len(chunk))); err != nil {
				return err
			}
		}
		if chunk[len(chunk)-1] == '\n' {
			break
		}
	}
	if err := w.file.Truncate(end); err != nil {
		return err
	}
	w.end = end
	return nil
}

// Clear removes every record.
func (w *Writer) Clear() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.end = -1
	return w.file.Truncate(0)
}

// Sync returns when every record is on the disk.
func (w *Writer) Sync() error { return w.file.Sync() }

// Close lets go of the journal.
func (w *Writer) Close() { w.file.Close() }
