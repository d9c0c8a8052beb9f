id: publish-settings
title: SIP PUBLISH from the UE, with service settings
picks: {of: procedure, is: settings-publication}
values:
  implicit-from: the identity of the implicit registration set that is in From
  answer-setting: the answer mode that the user chose
  etag-refused: whether a 412 has ended the entity tag that the request names
conditions:
  stale: {of: etag-refused, is: true, default: false}
  INITIAL: {any: [{at: SIP-If-Match, present: false}, stale]}
  UPDATE: false
  AUTHORISE: {at: body/mcptt-info/mcptt-access-token, present: true}
  REMOVE: {at: Expires, is: 0}
  REFRESH:
    all: [not REMOVE, not stale, {at: SIP-If-Match, present: true}, {at: body, present: false}]
  sets: not REMOVE and not REFRESH
  has-profiles: {of: ue_release, except: 13}
rows:
  - {at: Method, is: PUBLISH, basis: core, ref: RFC 3903 4}
  - {include: request}
  - {include: not-to-user}
  - {include: outside-dialog}
  - {at: From, is: "${implicit-from|px_MCPTT_Client_A_ID}", basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.11-1}
  - {include: security-agreement}
  - {include: protected}
  - {at: Event, is: poc-settings, basis: core, ref: TS 24.379 7.2.1A}
  - {at: Expires, is: 4294967295, if: not REMOVE, basis: core, ref: TS 24.379 7.2.1A}
  - {at: Expires, is: 0, if: REMOVE, why: the settings are being removed, basis: core, ref: TS 24.379 7.2.1A}
  - {at: SIP-If-Match, is: "${etag}", if: not sets, basis: core, ref: "RFC 3903 4.3, 4.5"}
  - {at: SIP-If-Match, present: false, if: INITIAL and not REMOVE, why: the network holds no publication of the client's, basis: core, ref: "RFC 3903 4.2, 5"}
  - {at: SIP-If-Match, is: "${etag}", if: sets and not INITIAL, basis: core, ref: RFC 3903 4.4}
  # A new publication in place of a changed one comes to the same, and no clause clearly forbids it.
  - {at: SIP-If-Match, present: true, if: UPDATE, why: the settings are being changed, basis: unconfirmed, ref: RFC 3903 4.4}

  - {include: body-packing}
  - {at: body, present: false, if: REFRESH, why: this is a refresh, basis: core, ref: RFC 3903 4.3}
  - {at: body, present: true, expect: an MCPTT-Info and the settings, if: sets, basis: core, ref: "TS 24.379 7.2.2, 7.2.3"}
  - {at: body/mcptt-info, matches: client-id, expect: an application/vnd.3gpp.mcptt-info+xml part, if: sets, basis: core, ref: "TS 24.379 7.2.2, 7.2.3"}
  - {at: body/mcptt-info/mcptt-access-token, except: "", expect: an access token, if: sets and AUTHORISE, basis: core, ref: TS 24.379 7.2.2}
  - {at: body/mcptt-info/mcptt-request-uri, is: "${px_MCPTT_ID_User_A}", if: sets and not AUTHORISE, why: no access token names the user, basis: core, ref: TS 24.379 7.2.3}
  - {at: body/mcptt-info/mcptt-client-id, present: true, expect: the MCPTT client ID, if: sets, basis: core, ref: "TS 24.379 7.2.2, 7.2.3"}
  - {at: body/poc-settings, present: true, expect: an application/poc-settings+xml part, if: sets, basis: core, ref: "TS 24.379 7.2.2, 7.2.3"}
  - {at: body/poc-settings/entity, present: true, if: sets, basis: core, ref: "TS 24.379 7.2.2, 7.2.3; RFC 4354"}
  - {at: body/poc-settings/entity/am-settings, present: true, if: sets, basis: core, ref: "TS 24.379 7.2.2, 7.2.3; RFC 4354"}
  - {at: body/poc-settings/entity/am-settings/answer-mode, is: "${answer-setting}", if: UPDATE, basis: core, ref: TS 24.379 7.2.3}
  - {at: body/poc-settings/entity/selected-user-profile-index, present: true, if: sets and has-profiles, basis: table, ref: TS 36.579-1 Table 5.5.2.11-1}
---
id: not-to-user
title: The Request-URI that the drafts of TS 24.379 gave a PUBLISH and a SUBSCRIBE
conditions:
  to-user: {at: Request-URI, is: "${px_MCPTT_User_A_ID}"}
rows:
  - at: Request-URI
    is: "${px_MCPTT_Server_A_URI}"
    if: to-user
    why: the user's own identity is a draft's form, and the published one is the participating function's
    basis: core
    ref: "TS 24.379 7.2.1A, 9.2.1.2, 9.2.1.3"
