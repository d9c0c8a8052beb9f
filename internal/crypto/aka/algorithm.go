package aka

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/subtle"
)

// Algorithm is a subscriber's set of authentication functions, with its keys
// (TS 33.102 6.3).
type Algorithm interface {
	// f1 returns MAC-A and, as f1*, MAC-S.
	f1(rand [16]byte, sqn uint64, amf [2]byte) (macA, macS [8]byte)
	f2345(rand [16]byte) (res []byte, ck, ik [16]byte, ak uint64)
	f5star(rand [16]byte) (ak uint64)
	// stale returns the SQN and AMF of a challenge that no USIM finds fresh.
	stale(amf [2]byte) (uint64, [2]byte)
	// fresh judges a challenge for a USIM that has accepted up to highest, and
	// returns the USIM's SQN afterwards.
	fresh(highest, sqn uint64, amf [2]byte) (uint64, bool)
}

type milenage struct {
	block cipher.Block
	opc   [16]byte
}

// Milenage returns the algorithm of TS 35.206, with its default constants.
func Milenage(k, opc [16]byte) Algorithm { return milenage{newAES(k), opc} }

// OPc derives a subscriber's OPc from the operator's OP.
func OPc(k, op [16]byte) [16]byte {
	var out [16]byte
	newAES(k).Encrypt(out[:], op[:])
	return xor(out, op)
}

func newAES(k [16]byte) cipher.Block {
	block, err := aes.NewCipher(k[:])
	if err != nil {
		panic(err) // only a wrong key length fails
	}
	return block
}

func (m milenage) encrypt(in [16]byte) [16]byte {
	m.block.Encrypt(in[:], in[:])
	return in
}

func (m milenage) f1(rand [16]byte, sqn uint64, amf [2]byte) (macA, macS [8]byte) {
	var in [16]byte
	put48(in[:], sqn)
	copy(in[6:], amf[:])
	copy(in[8:], in[:8])
	temp := m.encrypt(xor(rand, m.opc))
	out := xor(m.encrypt(xor(temp, rotate(xor(in, m.opc), 8))), m.opc)
	return [8]byte(out[:8]), [8]byte(out[8:])
}

// out returns one of OUT2 to OUT5, given its rotation in bytes and its constant.
func (m milenage) out(rand [16]byte, r int, c byte) [16]byte {
	in := rotate(xor(m.encrypt(xor(rand, m.opc)), m.opc), r)
	in[15] ^= c
	return xor(m.encrypt(in), m.opc)
}

func (m milenage) f2345(rand [16]byte) (res []byte, ck, ik [16]byte, ak uint64) {
	out2 := m.out(rand, 0, 1)
	return out2[8:], m.out(rand, 4, 2), m.out(rand, 8, 4), get48(out2[:])
}

func (m milenage) f5star(rand [16]byte) uint64 {
	out5 := m.out(rand, 12, 8)
	return get48(out5[:])
}

func (milenage) stale(amf [2]byte) (uint64, [2]byte) { return 0, amf }

func (milenage) fresh(highest, sqn uint64, _ [2]byte) (uint64, bool) {
	return max(highest, sqn), sqn > highest
}

type testUSIM struct {
	k        [16]byte
	resBytes int
}

// XOR returns the test USIM's algorithm (TS 34.108 8.1.2). Its RES has
// resBytes bytes; a length outside 4 to 16 stands for the whole 16.
func XOR(k [16]byte, resBytes int) Algorithm {
	if resBytes < 4 || resBytes > 16 {
		resBytes = 16
	}
	return testUSIM{k, resBytes}
}

func (t testUSIM) f1(rand [16]byte, sqn uint64, amf [2]byte) (macA, macS [8]byte) {
	var cdout [16]byte
	put48(cdout[:], sqn)
	copy(cdout[6:], amf[:])
	mac := xor(xor(t.k, rand), cdout)
	return [8]byte(mac[:8]), [8]byte(mac[:8])
}

func (t testUSIM) f2345(rand [16]byte) (res []byte, ck, ik [16]byte, ak uint64) {
	xdout := xor(t.k, rand)
	return xdout[:t.resBytes], rotate(xdout, 1), rotate(xdout, 2), t.f5star(rand)
}

func (t testUSIM) f5star(rand [16]byte) uint64 {
	xdout := xor(t.k, rand)
	return get48(xdout[3:])
}

func (testUSIM) stale([2]byte) (uint64, [2]byte) { return 0, [2]byte{0xff, 0xff} }

// A test USIM keeps no counter: it takes the network's SQN as its own, and
// resynchronises only when the AMF tells it to (TS 34.108 8.1.2.2).
func (testUSIM) fresh(_, sqn uint64, amf [2]byte) (uint64, bool) {
	return sqn, amf != [2]byte{0xff, 0xff}
}

func xor(a, b [16]byte) [16]byte {
	subtle.XORBytes(a[:], a[:], b[:])
	return a
}

// rotate turns a block n bytes towards its most significant end.
func rotate(in [16]byte, n int) (out [16]byte) {
	copy(out[copy(out[:], in[n:]):], in[:n])
	return out
}

func put48(to []byte, v uint64) {
	for i := range 6 {
		to[i] = byte(v >> (40 - 8*i))
	}
}

func get48(from []byte) (v uint64) {
	for _, b := range from[:6] {
		v = v<<8 | uint64(b)
	}
	return v
}
