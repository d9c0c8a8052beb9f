id: subscribe-documents
title: SIP SUBSCRIBE from the UE, to its configuration or to group documents
picks: {all: [{of: procedure, is: document-subscription}, {at: To/tag, present: false}]}
conditions:
  GROUP: {at: body/resource-lists/list/entry/@uri, pattern: ".*org\\.(openmobilealliance\\.groups|3gpp\\.MCPTT-GKTP)/.*"}
  signs-in: {of: pc_sign_in, is: true}
rows:
  - {at: Method, is: SUBSCRIBE, basis: core, ref: RFC 6665 4.1.2.1}
  - {include: request}
  - {include: security-agreement}
  - {include: protected}
  - {at: Request-URI, is: "${ss_gms_uri}", if: GROUP, basis: table, ref: TS 36.579-1 Table 5.5.2.14-1}
  # No document tells a client this address.
  - {at: Request-URI, is: "${ss_cms_uri}", if: not GROUP, basis: unconfirmed, ref: TS 24.484 6.3.13.2.2}
  - {at: Route, route: ["${pcscf}", "${service-route|ss_scscf_uri}"], basis: core, ref: TS 24.229 5.1.2A.1.1}
  - {at: Contact, present: true, basis: core, ref: RFC 3261 8.1.1.8}
  - {at: Event, is: xcap-diff, basis: core, ref: RFC 5875 4.2}
  - {at: Accept, has: application/xcap-diff+xml, basis: table, ref: TS 36.579-1 Table 5.5.2.14-1}
  - {at: P-Preferred-Service, has: "urn:urn-7:3gpp-service.ims.icsi.mcptt", basis: unconfirmed, ref: TS 36.579-1 Table 5.5.2.14-1}
  - {at: body, present: true, expect: a list of the documents, basis: core, ref: RFC 5875 4.4}
  - {at: body/resource-lists, present: true, expect: a list of the documents, basis: core, ref: RFC 5875 4.4}
  - {at: body/mcptt-info, present: true, expect: an MCPTT-Info with the access token, if: signs-in and not GROUP, basis: table, ref: TS 36.579-1 Table 5.5.2.14-1}
  - {at: body/mcptt-info/mcptt-access-token, present: true, if: signs-in and not GROUP, basis: table, ref: TS 36.579-1 Table 5.5.2.14-1}
