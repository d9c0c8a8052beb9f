package sakke

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

const (
	limbs       = 16
	elementSize = 8 * limbs
)

// element is a number below p in Montgomery form, least significant limb first.
//
// Its arithmetic is marked norace: it touches only values that one goroutine
// owns or that never change, and the detector would slow it many times over.
type element [limbs]uint64

var (
	modulus = limbsOf(p)
	// negInverse is -1/p modulo 2^64.
	negInverse = -new(big.Int).ModInverse(p, new(big.Int).Lsh(big.NewInt(1), 64)).Uint64()
	rSquared   = limbsOf(new(big.Int).Exp(big.NewInt(2), big.NewInt(2*64*limbs), p))
	one        = elementOf(big.NewInt(1))
)

func limbsOf(n *big.Int) (z element) {
	octets := n.FillBytes(make([]byte, elementSize))
	for i := range z {
		z[i] = binary.BigEndian.Uint64(octets[elementSize-8-8*i:])
	}
	return z
}

func elementOf(n *big.Int) element {
	z := limbsOf(n)
	z.mul(&z, &rSquared)
	return z
}

func (z *element) bytes() []byte {
	var plain element
	plain.mul(z, &element{1})
	octets := make([]byte, 0, elementSize)
	for i := limbs - 1; i >= 0; i-- {
		octets = binary.BigEndian.AppendUint64(octets, plain[i])
	}
	return octets
}

func (z *element) isZero() bool { return *z == element{} }

// reduce sets z to t, with carry as its top bit, less p if that is not negative.
//
//go:norace
func (z *element) reduce(t *element, carry uint64) {
	var less element
	var borrow uint64
	for i := range limbs {
		less[i], borrow = bits.Sub64(t[i], modulus[i], borrow)
	}
	if borrow > carry {
		*z = *t
	} else {
		*z = less
	}
}

//go:norace
func (z *element) add(x, y *element) {
	var sum element
	var carry uint64
	for i := range limbs {
		sum[i], carry = bits.Add64(x[i], y[i], carry)
	}
	z.reduce(&sum, carry)
}

//go:norace
func (z *element) sub(x, y *element) {
	var borrow, carry uint64
	for i := range limbs {
		z[i], borrow = bits.Sub64(x[i], y[i], borrow)
	}
	if borrow != 0 {
		for i := range limbs {
			z[i], carry = bits.Add64(z[i], modulus[i], carry)
		}
	}
}

// addProduct adds x times y to t, and returns the limb that overflows. Taking
// four limbs at a time lets the carries stay in the processor's flag.
//
//go:norace
func addProduct(t, x *element, y uint64) (carry uint64) {
	for i := 0; i <= limbs-4; i += 4 {
		h0, l0 := bits.Mul64(x[i], y)
		h1, l1 := bits.Mul64(x[i+1], y)
		h2, l2 := bits.Mul64(x[i+2], y)
		h3, l3 := bits.Mul64(x[i+3], y)
		l0, c := bits.Add64(l0, carry, 0)
		l1, c = bits.Add64(l1, h0, c)
		l2, c = bits.Add64(l2, h1, c)
		l3, c = bits.Add64(l3, h2, c)
		h3, _ = bits.Add64(h3, 0, c)
		l0, c = bits.Add64(l0, t[i], 0)
		l1, c = bits.Add64(l1, t[i+1], c)
		l2, c = bits.Add64(l2, t[i+2], c)
		l3, c = bits.Add64(l3, t[i+3], c)
		carry, _ = bits.Add64(h3, 0, c)
		t[i], t[i+1], t[i+2], t[i+3] = l0, l1, l2, l3
	}
	return carry
}

//go:norace
func (z *element) mul(x, y *element) {
	var t [2 * limbs]uint64
	var carry uint64
	for i := range limbs {
		window := (*element)(t[i:])
		first := addProduct(window, x, y[i])
		second := addProduct(window, &modulus, t[i]*negInverse)
		t[limbs+i], carry = bits.Add64(first, second, carry)
	}
	z.reduce((*element)(t[limbs:]), carry)
}

// invert takes zero to zero.
func (z *element) invert(x *element) {
	inverse := new(big.Int)
	inverse.ModInverse(new(big.Int).SetBytes(x.bytes()), p)
	*z = elementOf(inverse)
}

// projective is a + ib in the group PF_p of RFC 6508 2.1, where multiples by
// members of F_p are the same value.
type projective struct{ a, b element }

func (z *projective) square() {
	var sum, difference element
	sum.add(&z.a, &z.b)
	difference.sub(&z.a, &z.b)
	z.b.mul(&z.a, &z.b)
	z.b.add(&z.b, &z.b)
	z.a.mul(&sum, &difference)
}

func (z *projective) times(x *projective) {
	var aa, bb, s, t element
	aa.mul(&z.a, &x.a)
	bb.mul(&z.b, &x.b)
	s.add(&z.a, &z.b)
	t.add(&x.a, &x.b)
	s.mul(&s, &t)
	s.sub(&s, &aa)
	z.b.sub(&s, &bb)
	z.a.sub(&aa, &bb)
}

// bytes is the value's one representation, b/a.
func (z *projective) bytes() []byte {
	var ratio element
	ratio.invert(&z.a)
	ratio.mul(&ratio, &z.b)
	return ratio.bytes()
}
