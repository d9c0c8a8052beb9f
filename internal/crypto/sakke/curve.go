package sakke

import (
	"errors"
	"fmt"
	"math/big"
)

const pointSize = 1 + 2*elementSize

// point is a finite point of y^2 = x^3 - 3x.
type point struct{ x, y element }

func parsePoint(octets []byte) (point, error) {
	if len(octets) != pointSize {
		return point{}, fmt.Errorf("has %d octets, not %d", len(octets), pointSize)
	}
	if octets[0] != 4 {
		return point{}, fmt.Errorf("starts with %#02x, not the 0x04 of an uncompressed point", octets[0])
	}
	x, y := new(big.Int).SetBytes(octets[1:1+elementSize]), new(big.Int).SetBytes(octets[1+elementSize:])
	rest := new(big.Int).Mul(x, x)
	rest.Sub(rest, big.NewInt(3)).Mul(rest, x).Sub(rest, new(big.Int).Mul(y, y)).Mod(rest, p)
	if x.Cmp(p) >= 0 || y.Cmp(p) >= 0 || rest.Sign() != 0 {
		return point{}, errors.New("is not a point of the curve of parameter set 1")
	}
	a := point{elementOf(x), elementOf(y)}
	small := a.jacobian()
	small.double()
	if small.double(); small.z.isZero() {
		return point{}, errors.New("is a point of small order")
	}
	return a, nil
}

func (a *point) bytes() []byte { return append(append([]byte{4}, a.x.bytes()...), a.y.bytes()...) }

func (a *point) jacobian() jacobian { return jacobian{a.x, a.y, one} }

// jacobian is the point (x/z^2, y/z^3). The zero value is the point at infinity.
type jacobian struct{ x, y, z element }

// double returns the slope of the tangent, multiplied by the new z.
func (j *jacobian) double() (slope element) {
	var s, t, yy element
	t.mul(&j.z, &j.z)
	s.sub(&j.x, &t)
	t.add(&j.x, &t)
	t.mul(&s, &t)
	slope.add(&t, &t)
	slope.add(&slope, &t)
	t.add(&j.y, &j.y)
	j.z.mul(&j.z, &t)
	yy.mul(&j.y, &t)
	s.mul(&j.x, &yy)
	s.add(&s, &s)
	j.x.mul(&slope, &slope)
	j.x.sub(&j.x, &s)
	j.x.sub(&j.x, &s)
	s.sub(&s, &j.x)
	s.mul(&s, &slope)
	yy.mul(&yy, &yy)
	yy.add(&yy, &yy)
	j.y.sub(&s, &yy)
	return slope
}

// add returns the slope of the chord, multiplied by the new z.
func (j *jacobian) add(a *point) (slope element) {
	if j.z.isZero() {
		*j = a.jacobian()
		return slope
	}
	var h, hh, hhh, t element
	t.mul(&j.z, &j.z)
	h.mul(&a.x, &t)
	h.sub(&h, &j.x)
	t.mul(&t, &j.z)
	slope.mul(&a.y, &t)
	slope.sub(&slope, &j.y)
	if h.isZero() && slope.isZero() {
		return j.double()
	}
	j.z.mul(&j.z, &h)
	hh.mul(&h, &h)
	hhh.mul(&hh, &h)
	t.mul(&j.x, &hh)
	j.x.mul(&slope, &slope)
	j.x.sub(&j.x, &hhh)
	j.x.sub(&j.x, &t)
	j.x.sub(&j.x, &t)
	t.sub(&t, &j.x)
	t.mul(&t, &slope)
	j.y.mul(&j.y, &hhh)
	j.y.sub(&t, &j.y)
	return slope
}

// normalize returns finite points in affine form, and the inverse of each z,
// for the price of one inversion.
func normalize(from ...jacobian) ([]point, []element) {
	points, inverses := make([]point, len(from)), make([]element, len(from))
	product := one
	for i := range from {
		inverses[i] = product
		product.mul(&product, &from[i].z)
	}
	product.invert(&product)
	for i := len(from) - 1; i >= 0; i-- {
		var power element
		inverses[i].mul(&inverses[i], &product)
		product.mul(&product, &from[i].z)
		power.mul(&inverses[i], &inverses[i])
		points[i].x.mul(&from[i].x, &power)
		power.mul(&power, &inverses[i])
		points[i].y.mul(&from[i].y, &power)
	}
	return points, inverses
}

func (j *jacobian) affine() *point {
	points, _ := normalize(*j)
	return &points[0]
}
