//nolint:staticcheck // only the deprecated part of crypto/elliptic offers the addition of points
package eccsi

import (
	"crypto/elliptic"
	"errors"
	"math/big"
	"slices"
)

const pointSize = 1 + 2*scalarSize

// point is a point of P-256, where (0, 0) stands for infinity.
type point struct{ x, y *big.Int }

var (
	curve     = elliptic.P256()
	order     = curve.Params().N
	generator = point{curve.Params().Gx, curve.Params().Gy}
)

func parsePoint(octets []byte) (point, error) {
	x, y := elliptic.Unmarshal(curve, octets)
	if x == nil {
		return point{}, errors.New("is not an uncompressed point of P-256")
	}
	return point{x, y}, nil
}

func (p point) bytes() []byte { return slices.Concat([]byte{4}, scalar(p.x), scalar(p.y)) }

func (p point) times(k []byte) point {
	x, y := curve.ScalarMult(p.x, p.y, k)
	return point{x, y}
}

func (p point) plus(other point) point {
	x, y := curve.Add(p.x, p.y, other.x, other.y)
	return point{x, y}
}
