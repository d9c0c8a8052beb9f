// Package procedure holds the steps that the cases of several areas share, in a
// file for each topic. A step that one area alone takes is in that area's
// procedures.go.
package procedure
