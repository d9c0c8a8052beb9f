package sakke

import (
	"math/big"
	"math/bits"
	"sync"
)

// Every multiplication and power has a fixed base, so each base gets a comb
// (Lim and Lee): entry n-1 combines 2^(spacing*i) of the base for each bit i of n.
const (
	teeth    = 8
	spacing  = 64 * limbs / teeth
	combSize = 1<<teeth - 1
)

// column gathers the bits of k that the comb covers at one position.
func column(k *big.Int, position int) (n uint) {
	for i := range teeth {
		n |= k.Bit(position+spacing*i) << i
	}
	return n
}

type comb []point

func newComb(base *point) comb {
	spaced := [teeth]jacobian{base.jacobian()}
	for i := 1; i < teeth; i++ {
		spaced[i] = spaced[i-1]
		for range spacing {
			spaced[i].double()
		}
	}
	tooth, _ := normalize(spaced[:]...)
	sums := make([]jacobian, combSize+1)
	for n := uint(1); n <= combSize; n++ {
		sums[n] = sums[n&(n-1)]
		sums[n].add(&tooth[bits.TrailingZeros(n)])
	}
	points, _ := normalize(sums[1:]...)
	return points
}

var generatorComb = sync.OnceValue(func() comb { return newComb(&generator) })

// multiple is a base and a factor below q.
type multiple struct {
	base   comb
	factor *big.Int
}

func sum(terms ...multiple) *point {
	var total jacobian
	for position := spacing - 1; position >= 0; position-- {
		total.double()
		for _, term := range terms {
			if n := column(term.factor, position); n != 0 {
				total.add(&term.base[n-1])
			}
		}
	}
	return total.affine()
}

var gComb = sync.OnceValue(func() []projective {
	products, tooth := make([]projective, combSize+1), g
	products[0].a = one
	for i := range teeth {
		for n := range 1 << i {
			products[n|1<<i] = products[n]
			products[n|1<<i].times(&tooth)
		}
		for range spacing {
			tooth.square()
		}
	}
	return products[1:]
})

func powerOfG(k *big.Int) *projective {
	power, products := &projective{a: one}, gComb()
	for position := spacing - 1; position >= 0; position-- {
		power.square()
		if n := column(k, position); n != 0 {
			power.times(&products[n-1])
		}
	}
	return power
}
