package serve_test

import (
	"testing"

	"github.com/mcptt-ss/mcptt-ss/internal/testkit/leaktest"
)

func TestMain(m *testing.M) { leaktest.Main(m) }
