// Package sweep runs a scenario at every combination of the values under its
// key "sweep", and keeps the results in a folder that survives interruption.
package sweep

import "errors"

// Folder is a sweep's folder, opened for reading.
type Folder struct {
	Name, Scenario, Version string
	Axes                    []Axis
	Points, Done, Skipped   int64
}

// Axis is a swept path and its values.
type Axis struct {
	Path   string   `json:"path"`
	Values []string `json:"values"`
}

// Group sums up the results that differ only in seed and lost vertices.
type Group struct {
	Values                             []string
	Task, Strategy, Tree               string
	Runs, Unverified                   int
	Symbols, Bytes, Seconds, CrossRack Stat
	Bound, Saving                      *Stat
}

// Stat describes a sample. Low to High is the 95% interval of the mean.
type Stat struct{ Mean, Low, High, Min, Max float64 }

// Open reads the folder dir.
func Open(dir string) (*Folder, error) { return nil, errors.ErrUnsupported }

// Summary returns the groups.
func (f *Folder) Summary() ([]Group, error) { return nil, errors.ErrUnsupported }
