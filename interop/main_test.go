//go:build interop

package interop

import (
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/clitest"
)

func TestMain(m *testing.M) { clitest.Main(m) }
