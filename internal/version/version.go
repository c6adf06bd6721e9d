// Package version names the build.
package version

import "runtime/debug"

// release is set by the release script, with -ldflags -X.
var release = "0.1.0"

// String returns the release, and the commit where the build recorded one.
func String() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if s.Key == "vcs.revision" && len(s.Value) >= 12 {
				return release + "+" + s.Value[:12]
			}
		}
	}
	return release
}
