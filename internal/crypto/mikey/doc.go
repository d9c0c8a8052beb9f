// Package mikey builds, parses and opens the MIKEY-SAKKE I_MESSAGEs (RFC 3830,
// 6043 and 6509) that carry a CSK, GMK or PCK, as TS 33.180 annexes E and F
// profile them, and derives the SRTP keys from what they carry.
//
// It sends the form that the fewest receivers refuse: no crypto sessions and no
// security policy, which leaves AEAD_AES_128_GCM as the default. It reads the
// other forms too.
//
// The text of TS 33.180 was not at hand. The tests open messages from two other
// implementations, Streamwide's and Alea's, and reproduce Streamwide's UIDs,
// GUK-ID and SRTP keys; tshark dissects what is sent. No other implementation
// has opened a message made here.
//
// Limits: keys have 128 bits; both users belong to one KMS; a security policy
// and a SAKKE-to-self payload are stepped over, not judged; the rollover
// counter that a group call may append to each SRTP packet is not handled.
// Freshness and replay are left to the caller, who has Message.Time.
package mikey
