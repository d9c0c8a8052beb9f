id: xcap-get
title: XCAP request from the UE for a document
picks: {at: Request-URI/path, starts: /xcap-root/}
fields:
  body: gmop
conditions:
  INITIAL: {at: Request-URI/path, starts: /xcap-root/org.3gpp.mcptt.ue-init-config/}
  group: {at: Request-URI/path, starts: /xcap-root/org.openmobilealliance.groups/}
  posts: {at: Method, is: POST}
  gmop: {at: Content-Type, is: application/vnd.3gpp.GMOP+xml}
  signs-in: {of: pc_sign_in, is: true}
  bypasses-proxy:
    all: [{of: pc_http_proxy, is: true}, {of: route, is: direct}]
rows:
  - {include: http-request}
  - {at: Method, is: GET, if: not (group and posts), basis: core, ref: RFC 4825 7.3}
  - {at: Content-Type, is: application/vnd.3gpp.GMOP+xml, if: group and posts, basis: core, ref: TS 24.481 6.3.16}
  - {at: body/gmop/request, present: true, expect: a GMOP request, if: group and posts and gmop, basis: core, ref: TS 24.481 6.3.16}
  - {at: Authorization, is: Bearer, expect: Bearer and the access token, if: signs-in and not INITIAL, basis: core, ref: TS 24.482 A.2.2; RFC 6750 2.1}
  - {at: Request-URI, present: false, expect: this request at the HTTP proxy that the initial UE configuration names, if: bypasses-proxy and not INITIAL, basis: unconfirmed, ref: TS 33.180 6.1.1}
  - {at: Request-URI/path, pattern: "(?s).*/byGroupID/.*", expect: a group's document below global/byGroupID, if: group, basis: unconfirmed, ref: TS 24.481 7.2.10}
