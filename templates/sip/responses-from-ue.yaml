# The numbers of these tables are recalled, and none was read. Their rows come from the core specifications.
id: response
title: Rows of every response from the UE in a call
earlier:
  provisional: an earlier provisional response
conditions:
  same-path: {at: Via/branch, list: "${request:Via/branch}"}
  trying: {at: Status-Code, is: 100}
  in-dialog: {of: "request:To/tag", except: "", default: ""}
  tag-chosen: {of: "provisional:To/tag", except: "", default: ""}
rows:
  - {at: Via/branch, list: "${request:Via/branch}", basis: core, ref: RFC 3261 8.2.6.2}
  - {at: Via/sent-by/host, list: "${request:Via/sent-by/host}", if: same-path, basis: core, ref: RFC 3261 8.2.6.2}
  - {at: From, is: "${request:From}", basis: core, ref: RFC 3261 8.2.6.2}
  - {at: From/tag, is: "${request:From/tag}", basis: core, ref: RFC 3261 8.2.6.2}
  - {at: To, is: "${request:To}", basis: core, ref: RFC 3261 8.2.6.2}
  - {at: To/tag, present: true, if: not trying and not in-dialog and not tag-chosen, basis: core, ref: RFC 3261 8.2.6.2}
  - {at: To/tag, is: "${request:To/tag}", if: in-dialog, basis: core, ref: RFC 3261 8.2.6.2}
  - {at: To/tag, is: "${provisional:To/tag}", if: tag-chosen and not trying and not in-dialog, why: every response to a request has the same tag, basis: core, ref: RFC 3261 8.2.6.2}
  - {at: Call-ID, is: "${request:Call-ID}", basis: core, ref: RFC 3261 8.2.6.2}
  - {at: CSeq, is: "${request:CSeq}", basis: core, ref: RFC 3261 8.2.6.2}
---
id: makes-dialog
title: Rows of a response from the UE that makes a dialog
conditions:
  routed: {of: "request:Record-Route", present: true}
rows:
  - {at: Record-Route, same: "${request:Record-Route}", if: routed, basis: core, ref: RFC 3261 12.1.1}
  - {at: Contact, count: 1, basis: core, ref: RFC 3261 12.1.1}
  - {at: Contact/uri/scheme, is: [sip, sips], basis: core, ref: RFC 3261 12.1.1}
---
id: 5.5.2.16.1.1-1
title: SIP 100 (Trying) from the UE
picks: {at: Status-Code, is: 100}
rows:
  - {at: Status-Code, is: 100, basis: core, ref: RFC 3261 17.2.1}
  - {include: response}
  - {at: RSeq, present: false, why: a 100 is never sent reliably, basis: core, ref: RFC 3262 3}
---
id: 5.5.2.16.2.1-1
title: SIP 180 (Ringing) from the UE
picks: {at: Status-Code, is: 180}
conditions:
  RELIABLE: {of: "request:Require", has: 100rel, default: none}
  sent-reliably: {at: Require, has: 100rel}
  may-be-reliable: {any: [RELIABLE, {of: "request:Supported", has: 100rel}]}
rows:
  - {at: Status-Code, is: 180, basis: core, ref: TS 24.379 6.2.3.2.1}
  - {include: response}
  - {include: makes-dialog, if: not in-dialog}
  - {at: Contact/+g.3gpp.mcptt, except: "FALSE", expect: the feature tag +g.3gpp.mcptt, basis: unconfirmed, ref: TS 24.379 6.2.3.2}
  - {at: Contact/+g.3gpp.icsi-ref, has: "urn:urn-7:3gpp-service.ims.icsi.mcptt", basis: unconfirmed, ref: TS 24.379 6.2.3.2}
  - {at: Require, has: 100rel, if: RELIABLE, why: the INVITE requires reliable responses, basis: core, ref: RFC 3262 3}
  - {at: Require, except: 100rel, optional: true, if: not may-be-reliable, why: the INVITE does not support reliable responses, basis: core, ref: RFC 3262 3}
  - {at: Require, has: timer, if: sent-reliably or not RELIABLE, basis: unconfirmed, ref: TS 24.379 6.2.3.2}
  - {at: RSeq, range: 1..4294967295, if: sent-reliably, basis: core, ref: "RFC 3262 3, 7.1"}
  - {include: sdp-among-bodies}
  - {at: body/sdp, matches: sdp-answer-from-ue, optional: true, basis: core, ref: TS 24.379 6.2.2}
---
id: 5.5.2.16.3.1-1
title: SIP 183 (Session Progress) from the UE
modifies: 5.5.2.16.2.1-1
picks: {at: Status-Code, is: 183}
rows:
  - {at: Status-Code, is: 183, basis: core, ref: TS 24.379 6.2.3.2.2}
  - {at: P-Answer-State, is: Unconfirmed, optional: true, why: the user has not answered, basis: unconfirmed, ref: TS 24.379 6.2.3.2.2; RFC 4964}
---
id: 5.5.2.17.1.1-1
title: SIP 200 (OK) from the UE, to a request in a call
picks:
  all:
    - any: [{at: Status-Code, range: 200..299}, {of: groundless-refusal, is: true, default: false}]
    - {at: CSeq/method, is: [INVITE, BYE, CANCEL, PRACK, UPDATE]}
values:
  groundless-refusal: whether the wire disproves the reason for a refusal
  early-answer: whether a reliable provisional response had the SDP answer
conditions:
  INVITE-RSP: {all: [{at: CSeq/method, is: INVITE}, {at: Status-Code, range: 200..299}]}
  UPDATE-RSP: {all: [{at: CSeq/method, is: UPDATE}, {at: Status-Code, range: 200..299}]}
  RE-INVITE-RSP: INVITE-RSP and in-dialog
  new-call: INVITE-RSP and not RE-INVITE-RSP
  refresh: RE-INVITE-RSP or UPDATE-RSP
  answered-early:
    all:
      - any: [{of: "request:Require", has: 100rel, default: none}, {of: "request:Supported", has: 100rel}]
      - {of: early-answer, is: true}
  timed: {of: "request:Session-Expires", present: true}
  refresher-chosen: {of: "request:Session-Expires/refresher", except: "", default: ""}
  interval-raised: {at: Session-Expires, above: "${request:Session-Expires}"}
rows:
  - {at: Status-Code, is: 200, basis: core, ref: "TS 24.379 6.2.3, 6.2.6; RFC 3261 9.2, 15.1.2; RFC 3262 3; RFC 3311 5.2"}
  - {include: response}
  - {include: makes-dialog, if: new-call}
  - {at: Contact, count: 1, if: refresh, basis: core, ref: "RFC 3261 20; RFC 3311 7"}
  - {at: Contact/+g.3gpp.mcptt, except: "FALSE", expect: the feature tag +g.3gpp.mcptt, if: new-call, basis: core, ref: TS 24.379 6.2.3.1.1}
  - {at: Contact/+g.3gpp.icsi-ref, has: "urn:urn-7:3gpp-service.ims.icsi.mcptt", if: new-call, basis: core, ref: TS 24.379 6.2.3.1.1}
  - {at: Contact/+g.3gpp.mcptt, except: "FALSE", expect: the feature tag +g.3gpp.mcptt, if: RE-INVITE-RSP, basis: unconfirmed, ref: TS 24.379 10.1.1.2.1.6}
  - {at: Contact/+g.3gpp.icsi-ref, has: "urn:urn-7:3gpp-service.ims.icsi.mcptt", if: RE-INVITE-RSP, basis: unconfirmed, ref: TS 24.379 10.1.1.2.1.6}

  - {at: Require, has: timer, if: new-call, basis: core, ref: TS 24.379 6.2.3.1.1}
  - {at: Session-Expires, present: true, if: new-call, basis: core, ref: TS 24.379 6.2.3.1.1}
  - {at: Session-Expires, present: true, if: refresh and timed, why: without it the session timer is turned off, basis: unconfirmed, ref: RFC 4028 9}
  - {at: Session-Expires, is: "${request:Session-Expires}", if: (new-call or refresh) and interval-raised, why: a response may not raise the interval, basis: core, ref: RFC 4028 9}
  - {at: Session-Expires, range: 90.., optional: true, if: new-call or refresh, basis: core, ref: "RFC 4028 4, 9"}
  - {at: Session-Expires/refresher, is: uas, if: new-call and not refresher-chosen, basis: core, ref: TS 24.379 6.2.3.1.1}
  - {at: Session-Expires/refresher, is: "${request:Session-Expires/refresher}", if: (new-call or refresh) and refresher-chosen, basis: core, ref: RFC 4028 9}

  - {at: body, present: true, expect: an SDP answer, if: INVITE-RSP and not answered-early, basis: core, ref: TS 24.379 6.2.3.1.1; RFC 3261 13.3.1}
  - {at: body/sdp, present: true, expect: an SDP answer, if: INVITE-RSP and not answered-early, basis: core, ref: TS 24.379 6.2.3.1.1; RFC 3261 13.3.1}
  - {include: sdp-among-bodies}
  - {at: body/sdp, matches: sdp-answer-from-ue, optional: true, if: INVITE-RSP, basis: core, ref: TS 24.379 6.2.2}
---
id: 5.5.2.19.4-1
title: SIP 480 (Temporarily Unavailable) from the UE
picks: {all: [{at: Status-Code, is: 480}, {at: CSeq/method, is: INVITE}]}
conditions:
  # A call that nobody answered gets a 480 too, and another warning or none.
  DECLINED: {at: Warning/mcptt-code, has: 110}
  declining: {all: [DECLINED, {at: Status-Code, is: 480}]}
rows:
  - {at: Status-Code, is: 480, basis: core, ref: TS 24.379 6.2.3.2}
  - {include: response}
  # A user whose profile lets them withhold the reason sends none.
  - {at: Warning, present: true, expect: '399 with the text "110 user declined the call invitation"', if: declining, basis: unconfirmed, ref: "TS 24.379 4.4, 11.1.1.2.1.2"}
  - {at: Warning/mcptt-code, has: 110, expect: the text "110 user declined the call invitation", if: declining, basis: core, ref: "TS 24.379 4.4, 11.1.1.2.1.2"}
---
id: 5.5.2.19.8-1
title: SIP 487 (Request Terminated) from the UE
picks: {all: [{at: Status-Code, is: 487}, {at: CSeq/method, is: INVITE}]}
rows:
  - {at: Status-Code, is: 487, why: the INVITE was cancelled, basis: core, ref: RFC 3261 9.2}
  - {include: response}
