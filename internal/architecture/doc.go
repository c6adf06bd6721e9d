// Package architecture has no code. Its tests keep the layers of the module
// apart, and keep every exported name that has been released.
package architecture
