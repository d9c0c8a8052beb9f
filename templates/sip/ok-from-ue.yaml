id: ok-from-ue
title: SIP 200 from the UE, to a MESSAGE or a NOTIFY
picks:
  all:
    - any: [{at: Status-Code, range: 200..299}, {of: groundless-refusal, is: true, default: false}]
    - {at: CSeq/method, is: [MESSAGE, NOTIFY]}
values:
  groundless-refusal: whether the wire disproves the reason for a refusal
earlier:
  request: the request being answered
conditions:
  accepts-message:
    all: [{at: Status-Code, range: 200..299}, {at: CSeq/method, is: MESSAGE}]
rows:
  - {at: Status-Code, range: 200..299, expect: 200 or another 2xx, why: the request is one that the client has to take, basis: core, ref: RFC 3428 7; RFC 6665 4.1.3}
  - {include: response}
  - {at: Contact, present: false, if: accepts-message, basis: core, ref: RFC 3428 7}
  - {at: body, present: false, if: accepts-message, basis: core, ref: RFC 3428 7}
