//go:build soak

package templates_test

import "testing"

func TestSoakRespelling(t *testing.T) { respellings(t, 200000) }
