package sakke

import "math/big"

// line is one step of Miller's loop. At the image of a point (x, y) its value
// is slope*x + offset + iy.
type line struct {
	slope, offset element
	tangent       bool
}

// pairing is the Tate-Lichtenbaum pairing of RFC 6508 3.2 with one argument
// fixed. The pairing is symmetric, so that can be the receiver's key, and all
// the work on the curve is done once.
type pairing []line

func newPairing(fixed *point) pairing {
	negated := point{x: fixed.x}
	negated.y.sub(&negated.y, &fixed.y)
	// The bits of 3n less those of n are the non-adjacent form of 2n.
	n := new(big.Int).Sub(q, big.NewInt(1))
	triple := new(big.Int).Mul(n, big.NewInt(3))
	lines, steps := make(pairing, 0, 3*n.BitLen()/2), make([]jacobian, 0, 3*n.BitLen()/2)
	at := fixed.jacobian()
	record := func(slope element, tangent bool) {
		lines, steps = append(lines, line{slope: slope, tangent: tangent}), append(steps, at)
	}
	for i := triple.BitLen() - 2; i > 0; i-- {
		record(at.double(), true)
		switch int(triple.Bit(i)) - int(n.Bit(i)) {
		case 1:
			record(at.add(fixed), false)
		case -1:
			record(at.add(&negated), false)
		}
	}
	// Each line also passes through the negation of the point that it led to.
	points, inverses := normalize(steps...)
	for i := range lines {
		l := &lines[i]
		l.slope.mul(&l.slope, &inverses[i])
		l.offset.mul(&l.slope, &points[i].x)
		l.offset.add(&l.offset, &points[i].y)
	}
	return lines
}

func (lines pairing) with(other *point) *projective {
	v, value := &projective{a: one}, projective{b: other.y}
	for i := range lines {
		l := &lines[i]
		if l.tangent {
			v.square()
		}
		value.a.mul(&l.slope, &other.x)
		value.a.add(&value.a, &l.offset)
		v.times(&value)
	}
	v.square() // the cofactor, (p+1)/q, is 4
	v.square()
	return v
}
