# The simulator verifies the digest and the AUTS themselves.
id: 5.5.2.13-1
title: SIP REGISTER from the UE
picks: {at: Method, is: REGISTER}
values:
  register-lifetime: the longest lifetime that the REGISTER asks for
  challenge-open: whether the registrar still awaits the answer to its challenge
  implicit-from: the identity of the implicit registration set that is in From
conditions:
  INITIAL: no-nonce and not DEREGISTER
  DEREGISTER: {all: [{at: Contact, present: true}, {of: register-lifetime, is: 0}]}
  QUERY: {all: [{at: Contact, present: false}, not DEREGISTER]}
  binds: not DEREGISTER and not QUERY
  # It binds one Contact and removes another, as a client does whose address has changed.
  moves: {all: [expiry-in-contact, {at: Contact/expires, has: 0}, {of: register-lifetime, except: 0}]}
  expiry-in-header: {any: [not expiry-in-contact, {all: [moves, {at: Contact/expires, is: 0}]}]}
  # An AUTS of zeros is a placeholder that some stacks always send.
  RESYNC:
    all:
      - {at: Authorization/auts, present: true}
      - not: {at: Authorization/auts, pattern: A*=*}
  expiry-in-contact: {at: Contact/expires, present: true}
  no-nonce:
    any: [{at: Authorization/nonce, present: false}, {at: Authorization/nonce, is: ""}]
  aka: {of: ss_auth, is: aka}
  challenged: {of: ss_auth, except: none}
  answers: challenged and not INITIAL and not (DEREGISTER and no-nonce)
  protected: not INITIAL and not RESYNC
  # A refresh may repeat the last digest whole, so nc decides only where the registrar's state is not known.
  first-answer:
    all:
      - protected and not DEREGISTER
      - {of: challenge-open, is: true, default: true}
      - any: [{of: challenge-open, is: true, default: false}, {at: Authorization/nc, is: "00000001"}]
  algorithm-offered: {of: "challenge:WWW-Authenticate/algorithm", present: true}
  qop-offered: {of: "challenge:WWW-Authenticate/qop", present: true}
  qop-used: {at: Authorization/qop, present: true}
  opaque-offered: {of: "challenge:WWW-Authenticate/opaque", present: true}
  authorises: {at: body/mcptt-info/mcptt-access-token, present: true}
rows:
  - {at: Method, is: REGISTER, basis: core, ref: RFC 3261 10.2}
  - {at: Request-URI, is: "sip:${ss_home_domain}", basis: core, ref: TS 24.229 5.1.1.2.1}
  - {include: request}
  - {at: Route, present: false, basis: table, ref: TS 36.579-1 Table 5.5.2.13-1}
  - {at: "Via[1]/rport", present: true, if: INITIAL and udp, basis: table, ref: TS 34.229-1 A.1.1; RFC 3581}
  - {at: To, is: "${this:From}", basis: core, ref: TS 24.229 5.1.1.2.1}
  - {at: From, is: "${initial:From}", if: not INITIAL, basis: table, ref: TS 34.229-1 A.1.1}
  - {at: From, is: "${implicit-from|px_MCPTT_User_A_ID}", if: INITIAL, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.13-1}
  - {at: To/tag, present: false, basis: core, ref: RFC 3261 8.1.1.2}
  - {at: Call-ID, is: "${initial:Call-ID}", if: first-answer, basis: unconfirmed, ref: TS 24.229 5.1.1.5.1}

  - {include: mcptt-contact, if: binds}
  - {at: Contact, present: true, if: DEREGISTER, basis: core, ref: RFC 3261 10.2.2}
  - {at: Contact/uri/port, has: "${ue-port}", default: 5060, if: ipsec and protected and not QUERY and not foreign-contact, basis: unconfirmed, ref: TS 24.229 5.1.1.2.2}
  - {at: Contact/expires, is: [600000, 0], expect: "600000", if: expiry-in-contact and binds, basis: unconfirmed, ref: TS 24.229 5.1.1.2.1}
  - {at: Expires, is: 600000, if: expiry-in-header and binds, basis: unconfirmed, ref: TS 24.229 5.1.1.2.1}
  - {at: Contact/expires, is: 0, if: expiry-in-contact and DEREGISTER, why: the UE is deregistering, basis: core, ref: RFC 3261 10.2.2}
  - {at: Expires, is: 0, if: not expiry-in-contact and DEREGISTER, why: the UE is deregistering, basis: core, ref: RFC 3261 10.2.2}
  - {at: Supported, has: path, if: binds, basis: unconfirmed, ref: TS 24.229 5.1.1.2.1; RFC 3327}

  - {include: security-agreement}
  - {include: protected, if: protected}
  - {at: Security-Verify, present: false, if: sec-agree and INITIAL, basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.13-1}
  - {at: Security-Client, present: true, if: sec-agree and INITIAL, basis: core, ref: RFC 3329 2.3.1}
  - {at: Security-Client, has: ipsec-3gpp, if: ipsec and binds, basis: core, ref: TS 24.229 5.1.1.2.2}
  - {at: "Security-Client[=ipsec-3gpp]/alg", present: true, if: ipsec, basis: core, ref: TS 33.203 annex H}
  - {at: "Security-Client[=ipsec-3gpp]/spi-c", range: 0..4294967295, if: ipsec, basis: core, ref: TS 33.203 annex H}
  - {at: "Security-Client[=ipsec-3gpp]/spi-s", range: 0..4294967295, if: ipsec, basis: core, ref: TS 33.203 annex H}
  - {at: "Security-Client[=ipsec-3gpp]/port-c", range: 1..65535, if: ipsec, basis: core, ref: TS 33.203 annex H}
  - {at: "Security-Client[=ipsec-3gpp]/port-s", range: 1..65535, if: ipsec, basis: core, ref: TS 33.203 annex H}
  - {at: Security-Client, same: "${initial:Security-Client}", if: sec-agree and first-answer, basis: unconfirmed, ref: TS 24.229 5.1.1.5.1}

  - {include: initial-credentials, if: aka and INITIAL}
  - {at: Authorization, is: Digest, if: answers, basis: core, ref: RFC 3261 22.4}
  - {at: Authorization/username, is: "${ue_impi}", if: answers, basis: core, ref: TS 24.229 5.1.1.5.1}
  - {at: Authorization/realm, is: "${challenge:WWW-Authenticate/realm}", if: answers, basis: core, ref: RFC 2617 3.2.2}
  - {at: Authorization/nonce, is: "${challenge:WWW-Authenticate/nonce}", if: answers, basis: core, ref: RFC 2617 3.2.2}
  - {at: Authorization/uri, present: true, if: answers, basis: core, ref: RFC 2617 3.2.2}
  - {at: Authorization/uri, is: "${this:Request-URI}", if: answers, basis: unconfirmed, ref: TS 24.229 5.1.1.5.1}
  - {at: Authorization/response, present: true, if: answers, basis: core, ref: RFC 2617 3.2.2}
  - {at: Authorization/algorithm, pattern: "(?i)AKAv1-MD5", expect: AKAv1-MD5, if: answers and aka and not DEREGISTER, basis: core, ref: RFC 3310 3.1}
  - {at: Authorization/algorithm, is: "${challenge:WWW-Authenticate/algorithm}", default: MD5, if: answers and not aka and algorithm-offered, basis: core, ref: RFC 8760 2.4}
  - {at: Authorization/opaque, is: "${challenge:WWW-Authenticate/opaque}", if: answers and opaque-offered, basis: core, ref: RFC 2617 3.2.2}
  - {at: Authorization/qop, is: [auth, auth-int], if: answers and qop-offered and not RESYNC, basis: core, ref: RFC 3261 22.4}
  - {at: Authorization/cnonce, present: true, if: answers and qop-used, basis: core, ref: RFC 2617 3.2.2}
  - {at: Authorization/nc, present: true, if: answers and qop-used, basis: core, ref: RFC 2617 3.2.2}
  - {at: Authorization/auts, present: true, if: RESYNC, why: the challenge's sequence number was out of range, basis: core, ref: RFC 3310 3.4}
  - {at: Authorization/auts, pattern: ".*[^A=].*", expect: "the USIM's AUTS, not zeros", if: RESYNC, why: the challenge's sequence number was out of range, basis: core, ref: TS 33.102 6.3.3}
  - {at: Authorization/auts, present: false, if: not RESYNC, why: the UE is not asking for resynchronisation, basis: unconfirmed, ref: RFC 3310 3.4}

  - {at: body/mcptt-info/mcptt-client-id, present: true, if: authorises, basis: unconfirmed, ref: TS 24.379 7.2.1}
  - {at: body/mcptt-info, matches: client-id, optional: true, basis: core, ref: TS 24.379 7.2.1}
---
id: initial-credentials
title: Authorization before any challenge, under IMS AKA
rows:
  - {at: Authorization, is: Digest, basis: unconfirmed, ref: TS 24.229 5.1.1.2.2}
  - {at: Authorization/username, is: "${ue_impi}", basis: unconfirmed, ref: TS 24.229 5.1.1.2.2}
  - {at: Authorization/realm, is: "${ss_home_domain}", basis: unconfirmed, ref: TS 24.229 5.1.1.2.2}
  - {at: Authorization/uri, is: "${this:Request-URI}", basis: unconfirmed, ref: TS 24.229 5.1.1.2.2}
  - {at: Authorization/nonce, is: "", basis: unconfirmed, ref: TS 24.229 5.1.1.2.2}
  - {at: Authorization/response, is: "", basis: unconfirmed, ref: TS 24.229 5.1.1.2.2}
